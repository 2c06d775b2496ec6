import react from "@vitejs/plugin-react";
import { defineConfig } from "vitest/config";
import { ISOLATION_HEADERS } from "./src/cli/isolation.ts";

/** `vite build` makes the app; `vite build --ssr` makes the command line, with its dependencies bundled in. */
export default defineConfig(({ isSsrBuild }) => ({
  base: "./",
  plugins: [react()],
  worker: { format: "es" },
  server: { headers: ISOLATION_HEADERS },
  ssr: isSsrBuild ? { noExternal: true } : {},
  build: isSsrBuild
    ? {
        outDir: "dist/node",
        target: "node20",
        copyPublicDir: false,
        rolldownOptions: {
          input: { pintlab: "src/cli/main.ts", helper: "workers/helper.node.ts" },
          output: { chunkFileNames: "[name]-[hash].js" },
        },
      }
    : // Plotly alone is 1.5 MB, and is loaded only when a paper is opened.
      { outDir: "dist/app", chunkSizeWarningLimit: 1600 },
  test: { include: ["{src,workers}/**/*.test.ts"], testTimeout: 60_000 },
}));

import { createHash } from "node:crypto";
import { readFileSync, readdirSync, statSync } from "node:fs";
import { join, sep } from "node:path";
import { build, type Plugin } from "vite";

/** Builds the service worker, once the app's files can be listed. */
export const offline = (): Plugin => ({
  name: "offline",
  apply: "build",
  async writeBundle({ dir: outDir = "" }) {
    const files = readdirSync(outDir, { recursive: true, encoding: "utf8" })
      .filter((path) => statSync(join(outDir, path)).isFile())
      .map((path) => path.replaceAll(sep, "/"))
      .sort();
    const hash = createHash("sha256");
    for (const path of files) hash.update(path).update(readFileSync(join(outDir, path)));
    await build({
      configFile: false,
      logLevel: "warn",
      define: { BUILD: JSON.stringify({ version: hash.digest("hex").slice(0, 16), files }) },
      build: {
        outDir,
        emptyOutDir: false,
        copyPublicDir: false,
        rolldownOptions: {
          input: "workers/offline.worker.ts",
          output: { entryFileNames: "offline.js", format: "iife" },
        },
      },
    });
  },
});

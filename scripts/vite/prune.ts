// Everything in the build is fetched for offline use, so what can never be asked for is left out.
import type { Plugin } from "vite";

/** The chunk is named after the last segment. */
const ABSENT = "\0pruned/absent";

/** Replaces the dynamic imports that match by an empty module. */
export const without = (...imports: { of: RegExp; in: RegExp }[]): Plugin => ({
  name: "without",
  apply: "build",
  enforce: "pre",
  resolveId: (source, importer = "", { kind }) =>
    kind === "dynamic-import" && imports.some((rule) => rule.of.test(source) && rule.in.test(importer))
      ? ABSENT
      : undefined,
  load: (id) => (id === ABSENT ? "export {};" : undefined),
});

/** KaTeX offers each font in three formats, and every browser that runs the app reads the first. */
export const onlyWoff2 = (): Plugin => ({
  name: "only-woff2",
  enforce: "pre",
  transform: {
    filter: { id: /katex\.min\.css$/ },
    handler: (css) => css.replace(/,url\([^)]+\) format\("(woff|truetype)"\)/g, ""),
  },
});

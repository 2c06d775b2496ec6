import type { Plugin } from "vite";

/**
 * WebKit evaluates a worker's entry a second time when a chunk imports it, and the worker then has two engines that
 * answer each message. So all that the entry needs goes into a chunk of its own, and the build fails if the entry is
 * imported all the same.
 */
export const lonelyEntry = (): Plugin => ({
  name: "lonely-entry",
  outputOptions: (options) => ({
    ...options,
    codeSplitting: { groups: [{ name: "engine", tags: ["$initial"], test: (id) => !id.endsWith(".worker.ts") }] },
  }),
  generateBundle(_options, bundle) {
    const chunks = Object.values(bundle).filter((file) => file.type === "chunk");
    for (const { fileName: entry } of chunks.filter((chunk) => chunk.isEntry)) {
      const importer = chunks.find((chunk) => [...chunk.imports, ...chunk.dynamicImports].includes(entry));
      if (importer)
        this.error(`${importer.fileName} imports the worker's entry ${entry}, which WebKit would run twice.`);
    }
  },
});

import { existsSync, readFileSync, readdirSync } from "node:fs";
import type { Plugin } from "vite";

const NOTICES = "THIRD-PARTY-NOTICES.txt";
const HEADING =
  "This build of PinT Lab contains code or fonts from the packages below, under the terms given with each.";
/** The kernels are compiled by it, with parts of its standard library. */
const COMPILED_IN = "node_modules/assemblyscript";
/** The sans-serif font is cut from it. */
const CUT_FROM = "node_modules/@fontsource-variable/inter";

/** Workers are bundled apart from the page, and add to the same list. */
const folders = new Set([COMPILED_IN, CUT_FROM]);

function noticeOf(folder: string): { title: string; text: string } {
  const { name, version, license } = JSON.parse(readFileSync(`${folder}/package.json`, "utf8"));
  const texts = readdirSync(folder)
    .filter((file) => /^(licen[cs]e|notice|copying)/i.test(file))
    .map((file) => readFileSync(`${folder}/${file}`, "utf8").trim());
  // A few packages keep their terms in the README.
  const readme = existsSync(`${folder}/README.md`) ? readFileSync(`${folder}/README.md`, "utf8") : "";
  const text = texts.join("\n\n") || /^#+ licen[cs]e[^]*/im.exec(readme)?.[0].trim() || `Licensed under ${license}.`;
  return { title: `${name} ${version} (${typeof license === "string" ? license : "see below"})`, text };
}

/** Notes the packages that a bundle draws on. Vite's own list leaves out workers, style sheets and fonts. */
export const noteLicences = (): Plugin => ({
  name: "note-licences",
  apply: "build",
  generateBundle(_options, bundle) {
    const sources = Object.values(bundle).flatMap((file) => (file.type === "chunk" ? file.moduleIds : []));
    for (const source of sources) {
      const folder = /^[^\0]*node_modules\/(@[^/]+\/)?[^/]+/.exec(source.replaceAll("\\", "/"))?.[0];
      if (folder) folders.add(folder);
    }
  },
});

/** Writes each licence once, under the names of all the packages that have it. */
export const writeLicences = (): Plugin => ({
  name: "write-licences",
  apply: "build",
  generateBundle() {
    const titles = new Map<string, string[]>();
    for (const { title, text } of [...folders].sort().map(noticeOf))
      titles.set(text, [...(titles.get(text) ?? []), title]);
    const sections = [...titles].map(([text, names]) => `${names.join("\n")}\n\n${text}`);
    // Without the byte-order mark a browser guesses the encoding of a text file from a host that names none.
    const source = `\ufeff${[HEADING, ...sections].join(`\n\n${"=".repeat(80)}\n`)}\n`;
    this.emitFile({ type: "asset", fileName: NOTICES, source });
  },
});

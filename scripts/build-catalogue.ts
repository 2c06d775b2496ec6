// Writes what the gallery shows, with the equations typeset, so that it loads neither a model nor KaTeX.
import { readFileSync, writeFileSync } from "node:fs";
import katex from "katex";
import type { Model } from "../src/model/model";
import { isChoice } from "../src/model/parameter";
import { overview } from "../src/model/reports";
import { COURSE } from "../src/models/registry";
import type { Chapter } from "../src/ui/gallery/chapter";

/** The words of a model's choices, and the names and acronyms in its lesson. */
function searchTerms({ id, parameters }: Model): string {
  const choices = Object.values(parameters).flatMap((parameter) => (isChoice(parameter) ? parameter.options : []));
  // Neither formulas nor the titles of other papers.
  const lesson = readFileSync(`src/models/${id}/lesson.md`, "utf8").replace(/\$+[^$]+\$+|\[[^\]]*\]\(#[^)]*\)/g, "x");
  const names = lesson.match(/(?<=[\p{L},] [[*_]*|\p{L}[–-])\p{Lu}[\p{L}\d]+|\p{Lu}{2,}[\p{L}\d]*/gu) ?? [];
  return [...new Set([...choices.flatMap(({ label }) => label.split(" ")), ...names])].join(" ");
}

const chapters: Chapter[] = COURSE.map(({ models, ...chapter }) => ({
  ...chapter,
  entries: models.map((model) => ({
    ...overview(model),
    outline: model.outline,
    terms: searchTerms(model),
    equationHtml: katex.renderToString(`\\displaystyle ${model.equation}`),
  })),
}));

writeFileSync(
  "src/ui/gallery/catalogue.generated.ts",
  `import type { Chapter } from "./chapter";\n\nexport const CHAPTERS: Chapter[] = ${JSON.stringify(chapters)};\n`,
);

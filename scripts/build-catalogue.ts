// Writes what the gallery shows, with the equations typeset, so that it loads neither a model nor KaTeX.
import { writeFileSync } from "node:fs";
import katex from "katex";
import { overview } from "../src/models/core/reports";
import { COURSE } from "../src/models/registry";
import type { Chapter } from "../src/ui/gallery/chapter";

const chapters: Chapter[] = COURSE.map(({ models, ...chapter }) => ({
  ...chapter,
  entries: models.map((model) => ({
    ...overview(model),
    outline: model.outline,
    equationHtml: katex.renderToString(`\\displaystyle ${model.equation}`),
  })),
}));

writeFileSync(
  "src/ui/gallery/catalogue.generated.ts",
  `import type { Chapter } from "./chapter";\n\nexport const CHAPTERS: Chapter[] = ${JSON.stringify(chapters)};\n`,
);

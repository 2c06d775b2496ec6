import type { Overlay } from "../model/job";
import { namedRows, type Content } from "./content";

/** A figure with a layer's lines over it. They follow its own rows in the table, and x may be shifted as its own is. */
export function withOverlay(content: Content, overlay: Overlay | undefined, shift = 0): Content {
  if (!overlay) return content;
  const { chart, warnings = [] } = content;
  const { series, labels, caption, exact } = overlay;
  const { header } = content.table();
  function* rows() {
    yield* content.table().rows;
    for (const row of namedRows(series.map(({ name = "", x, y }) => [name, x, y])))
      if (!Number.isNaN(row[1])) yield header.map((_, k) => row[k] ?? "");
  }
  return {
    chart: {
      ...chart,
      series: [...chart.series, ...series.map((line) => ({ ...line, x: line.x.map((x) => x + shift) }))],
      labels,
      caption: [chart.caption, caption].filter(Boolean).join(" "),
    },
    table: () => ({ header, rows: rows() }),
    warnings: exact ? warnings : [...warnings, `A layer is not of the solved size. ${caption}`],
  };
}

// A figure as a file. The page and the command line both come here.
import { plainLabel } from "../../formats/text";
import { layOutPage } from "../composition/page";
import { panelHeading, type Sheet } from "../composition/sheet";
import { warnedTable, type Content } from "../content";
import type { View } from "../view";
import { csvPieces } from "./csv";
import { drawnTable } from "./drawnTable";
import { pageMatplotlib } from "./matplotlib";
import { FORMATS, PAGE_WIDTHS, type ExportOptions, type Format, type SheetFormat } from "./options";
import { pagePgfplots } from "./pgfplots";
import { pageSvg } from "./svg";

type Pieces = Iterable<string | Uint8Array<ArrayBuffer>>;

/** Why panels are missing, for a file that cannot show it in their place. */
export const panelMessages = (sheet: Sheet): string[] =>
  sheet.panels.flatMap(({ chart, message }, i) =>
    chart ? [] : [panelHeading(sheet, i), message].filter(Boolean).join(": "),
  );

/** @param stamp ASCII text that an SVG or a PNG carries along. */
export async function sheetFile(sheet: Sheet, format: SheetFormat, stamp = "", scale = 4): Promise<Pieces> {
  const page = layOutPage(sheet);
  if (format === "PDF") return [await (await import("./pdf")).pagePdf(page)];
  if (format === "PNG") return (await import("./bitmap")).pagePng(page, scale, stamp);
  if (format === "pgfplots") return [pagePgfplots(page)];
  if (format === "Matplotlib") return [pageMatplotlib(page)];
  if (format === "CSV")
    return csvPieces(
      warnedTable({ table: () => drawnTable(sheet, page), warnings: [...panelMessages(sheet), ...sheet.warnings] }),
    );
  const captions = new Set(sheet.panels.flatMap(({ chart }) => chart?.caption ?? []));
  return [pageSvg(page, { stamp, description: plainLabel([...captions].join(" ")) })];
}

/** A table can be long, so the page gets a turn between its pieces. */
export async function blobOf(pieces: Pieces, format: Format): Promise<Blob> {
  const parts: Blob[] = [];
  for (const piece of pieces) {
    parts.push(new Blob([piece]));
    await new Promise((resolve) => setTimeout(resolve));
  }
  return new Blob(parts, { type: FORMATS[format].type });
}

/**
 * One chart as a file, in the light print style whatever the theme.
 * @param view The reader's zoom, if any.
 */
export async function exportFigure(
  content: Content,
  format: Format,
  options: ExportOptions,
  stamp: string,
  view?: View,
): Promise<Blob> {
  if (format === "Full data") return blobOf(csvPieces(warnedTable(content)), format);
  const { chart, warnings = [] } = content;
  const sheet = { panels: [{ chart, view }], warnings, look: { width: PAGE_WIDTHS[options.width].millimetres } };
  return blobOf(await sheetFile(sheet, format, stamp, options.scale), format);
}

/** `CSV` holds what is drawn, and `Full data` all that the result has. */
export const FORMATS = {
  SVG: { extension: "svg", type: "image/svg+xml" },
  PNG: { extension: "png", type: "image/png" },
  PDF: { extension: "pdf", type: "application/pdf" },
  CSV: { extension: "csv", type: "text/csv" },
  pgfplots: { extension: "tex", type: "text/x-tex" },
  Matplotlib: { extension: "py", type: "text/x-python" },
  "Full data": { extension: "csv", type: "text/csv" },
};
export type Format = keyof typeof FORMATS;
export type SheetFormat = Exclude<Format, "Full data">;
export const SHEET_FORMATS: SheetFormat[] = ["SVG", "PNG", "PDF", "CSV", "pgfplots", "Matplotlib"];

/** The column widths of most journals. */
export const PAGE_WIDTHS = {
  single: { label: "Single column, 85 mm", millimetres: 85 },
  double: { label: "Double column, 175 mm", millimetres: 175 },
};

export const BITMAP_SCALES = [1, 2, 4];

export interface ExportOptions {
  width: keyof typeof PAGE_WIDTHS;
  /** Pixels of a PNG to one of 96 an inch. */
  scale: number;
}

/** A name that is safe on every file system, such as `riesz-bdf2-residual-history`. */
export const fileStem = (...parts: string[]): string =>
  parts
    .join(" ")
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]+/gu, "-")
    .replace(/^-|-$/g, "")
    .slice(0, 80) || "untitled";

export const FORMATS = ["SVG", "PNG", "PDF", "CSV"] as const;
export type Format = (typeof FORMATS)[number];

/** The column widths of most journals. */
export const PAGE_WIDTHS = {
  single: { label: "Single column, 85 mm", millimetres: 85, aspect: 0.72 },
  double: { label: "Double column, 175 mm", millimetres: 175, aspect: 0.5 },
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

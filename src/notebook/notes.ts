// What a note may hold besides plain Markdown: LaTeX's own delimiters, and pictures.
import { newId, type TextCell } from "./document";

const CODE_OR_MATHS = /(```[^]*?(?:```|$)|`[^`\n]*`|\$\$[^]*?\$\$|\\\\)|\\\[([^]{1,5000}?)\\\]|\\\(([^]{1,5000}?)\\\)/g;

/** `\[ … \]` and `\( … \)` as dollar signs, except in code. */
export function withDollars(markdown: string): string {
  return markdown.replace(CODE_OR_MATHS, (whole, kept?: string, display?: string, inline?: string, at = 0) => {
    if (kept) return whole;
    if (inline) return `$${inline.trim()}$`;
    // In a quotation, such as a folded answer, the new lines must stay in it.
    const margin = /^[>\s]*/.exec(markdown.slice(markdown.lastIndexOf("\n", at) + 1, at))?.[0] ?? "";
    const body = String(display)
      .replace(/^[>\s]*\n[>\s]*|\n[>\s]*$/g, "")
      .trim();
    return ["", "$$", body, "$$", ""].join(`\n${margin}`);
  });
}

export const PICTURE_SCHEME = "picture:";
export const LARGEST_PICTURE = 4e6;

/** Bitmaps alone: an SVG could hold a script, or ask for something elsewhere. */
export const isPicture = (source: unknown): source is string =>
  typeof source === "string" && /^data:image\/(png|jpeg|gif|webp);base64,/.test(source);

/** The change that puts a picture into a note, at this place in its text. Pictures that it no longer shows are dropped. */
export function withPicture({ markdown, pictures = {} }: TextCell, source: string, at: number): Partial<TextCell> {
  const id = newId();
  const shown = Object.entries(pictures).filter(([other]) => markdown.includes(PICTURE_SCHEME + other));
  return {
    markdown: `${markdown.slice(0, at)}![A picture](${PICTURE_SCHEME}${id})${markdown.slice(at)}`,
    pictures: { ...Object.fromEntries(shown), [id]: source },
  };
}

import { InputError } from "./errors";

/**
 * Decodes UTF-8 or UTF-16, with or without a byte-order mark. A legacy code page cannot be told from another, so one
 * is assumed only where the caller names it: in a file of numbers, a wrong guess costs nothing.
 */
export function decodeText(bytes: Uint8Array, legacy?: "windows-1252"): string {
  const [first, second] = bytes;
  const little = (first === 0xff && second === 0xfe) || (first > 0 && second === 0);
  const big = (first === 0xfe && second === 0xff) || (first === 0 && second > 0);
  try {
    return new TextDecoder(little ? "utf-16le" : big ? "utf-16be" : "utf-8", { fatal: true }).decode(bytes);
  } catch {
    if (legacy && !little && !big) return new TextDecoder(legacy).decode(bytes);
    throw new InputError(
      "This file is not text in UTF-8 or UTF-16. If an editor saved it in another encoding, save it again as UTF-8.",
    );
  }
}

export interface Run {
  text: string;
  script?: "sub" | "sup";
}

/** Splits a label at its `_{…}` and `^{…}`. */
export function labelRuns(label: string): Run[] {
  return label
    .split(/([_^]\{[^{}]*\})/)
    .map((part, i): Run =>
      i % 2 ? { text: part.slice(2, -1), script: part[0] === "_" ? "sub" : "sup" } : { text: part },
    )
    .filter((run) => run.text);
}

/** A label for a terminal, a file or a screen reader. */
export function plainLabel(label: string): string {
  return labelRuns(label)
    .map(({ text, script }) => (script ? `${script === "sub" ? "_" : "^"}${text}` : text))
    .join("");
}

/** Decodes a text file as editors save it: UTF-8 or UTF-16, with or without a byte-order mark, or Windows-1252. */
export function decodeText(bytes: Uint8Array): string {
  const [first, second] = bytes;
  if ((first === 0xff && second === 0xfe) || (first > 0 && second === 0))
    return new TextDecoder("utf-16le").decode(bytes);
  if ((first === 0xfe && second === 0xff) || (first === 0 && second > 0))
    return new TextDecoder("utf-16be").decode(bytes);
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    return new TextDecoder("windows-1252").decode(bytes);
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

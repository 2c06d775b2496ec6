// A notebook as text that fits an address or a picture: base64url of its deflated JSON, a dot, and a CRC-32.
import { Inflate, deflateSync, strFromU8, strToU8 } from "fflate";
import { crc32 } from "../formats/crc32";
import { isPacked } from "../formats/dataset";
import { decodeText } from "../formats/text";
import { InputError } from "../model/validation";
import type { Cell, Notebook } from "./document";
import { LARGEST_NOTEBOOK, LARGEST_WITH_DATA, parseNotebook, serializeNotebook, tooLarge } from "./file";

/** Deflate expands at most a thousandfold, so a bomb is caught within a few megabytes of the limit. */
const INFLATE_BYTES = 4096;
const STAMP = "pintlab-notebook:";

const checksum = (data: string) => crc32(strToU8(data)).toString(16).padStart(8, "0");

export function encodeNotebook(notebook: Notebook): string {
  const base64 = btoa(strFromU8(deflateSync(strToU8(serializeNotebook(notebook)), { level: 9 }), true));
  const data = base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
  return `${data}.${checksum(data)}`;
}

export function decodeNotebook(text: string): Notebook {
  // Mail programs add to the end of a link, such as a full stop or a bracket.
  const [, data, sum] = /^([\w-]+)\.([0-9a-f]{8})/.exec(text) ?? [];
  if (!data)
    throw new InputError(
      "This link is cut off: its end is missing. Copy all of it, or ask for the notebook as a file.",
    );
  const damaged = new InputError(
    "This link is damaged: some of its characters have changed. Copy it again, or ask for the notebook as a file.",
  );
  if (checksum(data) !== sum) throw damaged;
  const [decoder, parts] = [new TextDecoder(), [] as string[]];
  let size = 0;
  const inflater = new Inflate((piece, final) => {
    if ((size += piece.length) > LARGEST_NOTEBOOK) throw tooLarge();
    parts.push(decoder.decode(piece, { stream: !final }));
  });
  try {
    const bytes = strToU8(atob(data.replaceAll("-", "+").replaceAll("_", "/")), true);
    for (let start = 0; start < bytes.length; start += INFLATE_BYTES) {
      inflater.push(bytes.subarray(start, start + INFLATE_BYTES), start + INFLATE_BYTES >= bytes.length);
    }
  } catch (error) {
    throw error instanceof InputError ? error : damaged;
  }
  return parseNotebook(parts.join(""));
}

/** Browsers refuse an address of 2 MB, and data hardly compress. */
const MOST_LINKED_DATA = 1e6;

export function fitsLink({ cells }: Pick<Notebook, "cells">): boolean {
  const values = cells.flatMap((cell) =>
    "settings" in cell ? [cell.settings, ("pinned" in cell && cell.pinned) || {}] : [],
  );
  return (
    values.flatMap(Object.values).reduce((sum, value) => sum + (isPacked(value) ? value.length : 0), 0) <=
    MOST_LINKED_DATA
  );
}

/** What an exported picture carries in order to be opened again. */
export const pictureStamp = (title: string, ...cells: Cell[]): string =>
  fitsLink({ cells }) ? `${STAMP}${encodeNotebook({ title, cells })};` : "";

/** What other files begin with, and what to do about each. */
const OTHER_FILES = {
  "PK\x03\x04": "it is a zip archive. If “Export all” made it, unpack it and open its notebook.json.",
  "\x1f\x8b": "it is a gzip archive. Unpack it first.",
  "%PDF": "it is a PDF. Of the exported figures, only SVG and PNG open again.",
  "\xff\xd8\xff": "it is a JPEG picture. Of the exported figures, only SVG and PNG open again.",
};

/** A notebook file, or an exported SVG or PNG. */
export function readNotebookFile(bytes: Uint8Array): Notebook {
  if (bytes.length > LARGEST_WITH_DATA) throw tooLarge();
  const signature = strFromU8(bytes.subarray(0, 4), true);
  const other = Object.entries(OTHER_FILES).find(([start]) => signature.startsWith(start));
  if (other) throw new InputError(`This is not a PinT Lab notebook: ${other[1]}`);
  const isPng = signature === "\x89PNG";
  const text = isPng ? strFromU8(bytes, true) : decodeText(bytes);
  if (!isPng && !/^\s*</.test(text)) return parseNotebook(text);
  const start = text.indexOf(STAMP);
  if (start < 0)
    throw new InputError(
      "This is not a PinT Lab notebook, nor a picture that still carries the parameters it was exported with.",
    );
  return decodeNotebook(text.slice(start + STAMP.length, text.indexOf(";", start)));
}

// The members of zip and tar files. Nothing is written to disk, so their names are only labels.
import { Inflate } from "fflate";
import { crc32 } from "../crc32";
import { InputError } from "../errors";
import { inflated, type Budget } from "../gzip";
import { damaged, textAt, viewOf, withinBounds } from "./item";

export type Members = Map<string, Uint8Array>;

export const isZip = (bytes: Uint8Array): boolean => ["PK\x03\x04", "PK\x05\x06"].includes(textAt(bytes, 0, 4));
export const isTar = (bytes: Uint8Array): boolean => /^ustar(\0| {2}\0)/.test(textAt(bytes, 257, 8));

const SIGNATURE = { entry: 0x02014b50, end: 0x06054b50 };
const METHOD = { stored: 0, deflated: 8 };
/** In place of a size or an offset that stands in the zip64 field. */
const ELSEWHERE = 0xffffffff;

/** The library's `unzipSync` would believe the declared sizes, and would not check the checksums. */
export function zipMembers(bytes: Uint8Array, budget: Budget): Members {
  const view = viewOf(bytes);
  const short = (at: number) => view.getUint16(at, true);
  const long = (at: number) => view.getUint32(at, true);
  return withinBounds("zip", () => {
    let end = bytes.length - 22;
    while (long(end) !== SIGNATURE.end) end--;
    const members: Members = new Map();
    let at = long(end + 16) === ELSEWHERE ? long(long(end - 12) + 48) : long(end + 16);
    for (; long(at) === SIGNATURE.entry; at += 46 + short(at + 28) + short(at + 30) + short(at + 32)) {
      budget.count();
      let extra = at + 46 + short(at + 28);
      const last = extra + short(at + 30);
      while (extra < last && short(extra) !== 1) extra += 4 + short(extra + 2);
      const [, size, header] = [24, 20, 42].map((field) =>
        long(at + field) === ELSEWHERE ? long((extra += 8) - 4) : long(at + field),
      );
      const method = short(at + 10);
      if (short(at + 8) & 1) throw new InputError("This zip file has a password. Unpack it, and give the file inside.");
      if (method !== METHOD.stored && method !== METHOD.deflated)
        throw new InputError("This zip file is compressed in an unusual way. Unpack it, and give the file inside.");
      const start = header + 30 + short(header + 26) + short(header + 28);
      const packed = bytes.subarray(start, start + size);
      if (method === METHOD.stored) budget.spend(size);
      const content = method === METHOD.stored ? packed : inflated(packed, (take) => new Inflate(take), budget);
      if (!content || crc32(content) !== long(at + 16)) throw damaged("zip");
      members.set(textAt(bytes, at + 46, short(at + 28)).replaceAll("\\", "/"), content);
    }
    if (members.size < short(end + 10)) throw damaged("zip");
    return members;
  });
}

const BLOCK = 512;

export function tarMembers(bytes: Uint8Array, budget: Budget): Members {
  const members: Members = new Map();
  let longName: string | undefined;
  for (let at = 0; at < bytes.length && bytes[at] !== 0;) {
    budget.count();
    const field = (start: number, length: number) => textAt(bytes, at + start, length).split("\0")[0];
    const size = parseInt(field(124, 12), 8);
    if (!(size >= 0 && at + BLOCK + size <= bytes.length)) throw damaged("tar");
    const content = bytes.subarray(at + BLOCK, at + BLOCK + size);
    const type = field(156, 1);
    const folder = field(257, 6) === "ustar" ? field(345, 155) : "";
    if (type === "0" || type === "") members.set(longName ?? `${folder && `${folder}/`}${field(0, 100)}`, content);
    // GNU and POSIX each put a long name into a member of its own, before the file.
    const note = type === "L" || type === "x" ? textAt(content, 0, 2000) : "";
    longName = type === "L" ? note.split("\0")[0] : / path=(.*)/.exec(note)?.[1];
    at += BLOCK * (1 + Math.ceil(size / BLOCK));
  }
  return members;
}

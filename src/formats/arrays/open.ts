// Tells a file's format by its content, never by its name, and lists the arrays in it.
import { InputError } from "../errors";
import { Budget, decompressed, isGzip } from "../gzip";
import { isMatrixMarket, readMatrixMarket } from "../matrixMarket";
import { bytesText } from "../numberText";
import { readTable } from "../table";
import { decodeText } from "../text";
import { isTar, isZip, tarMembers, zipMembers, type Members } from "./archives";
import { foreignArchive, foreignBinary, foreignText } from "./foreign";
import { harwellBoeingItem } from "./harwellBoeing";
import { damaged, textAt, unusable, type Item } from "./item";
import { isMatlab, matlabItems } from "./matlab";
import { isNpy, npyItem, scipyItem } from "./numpy";
import { sheetItems } from "./spreadsheet";

/** In all, however archives nest. */
const LARGEST_UNPACKED = 200e6;
/** Room for the most rows at full precision. */
const LARGEST_TABLE = 60e6;
const DEEPEST = 4;
/** Folders, hidden files, and what describes or makes the data. */
const NO_DATA =
  /\/$|(^|\/)(\.[^./]|__MACOSX\/)|(^|\/)(readme|licen[cs]e)[^/]*$|\.(md|m|py|jl|tex|html?|json|pdf|png|jpe?g|svg)$/i;

function startOf(bytes: Uint8Array): string {
  const start = bytes.subarray(0, 4096);
  const isWide = start[0] >= 0xfe || (start[0] === 0) !== (start[1] === 0);
  return new TextDecoder(!isWide ? "utf-8" : start[0] === 0xfe || start[0] === 0 ? "utf-16be" : "utf-16le").decode(
    start,
  );
}

const withNewlines = (text: string) => text.replace(/\r\n?/g, "\n");

function textItem(bytes: Uint8Array): Item {
  const start = startOf(bytes);
  const text = () => decodeText(bytes, "windows-1252");
  if (isMatrixMarket(start)) {
    const size = /^[ \t]*(\d+)[ \t]+(\d+)/m.exec(start)?.slice(1).map(Number);
    return { name: "", size, read: (shape) => readMatrixMarket(text(), shape) };
  }
  const foreign = foreignText(start, bytes);
  if (foreign) return unusable("", foreign);
  return (
    harwellBoeingItem(withNewlines(start), () => withNewlines(text())) ?? {
      name: "",
      read() {
        if (bytes.length > LARGEST_TABLE)
          throw new InputError(`It is larger than the limit of ${bytesText(LARGEST_TABLE)} for a table.`);
        return readTable(bytes);
      },
    }
  );
}

function memberItems(members: Members, budget: Budget, depth: number): Item[] {
  const foreign = foreignArchive(members);
  if (foreign) return [unusable("", foreign)];
  if (members.has("xl/workbook.xml")) return sheetItems(members);
  const sparse = scipyItem(members);
  if (sparse) return [sparse];
  return [...members].flatMap(([path, bytes]) =>
    (NO_DATA.test(path) ? [] : itemsOf(bytes, budget, depth + 1)).map((item) => ({
      ...item,
      name: [path.slice(-200).replace(/^\.\/|\.npy$/g, ""), item.name].filter(Boolean).join("/"),
    })),
  );
}

function itemsOf(bytes: Uint8Array, budget: Budget, depth: number): Item[] {
  if (depth > DEEPEST) throw new InputError("Its archives are nested too deeply. Unpack it, and give the file inside.");
  if (isGzip(bytes)) return itemsOf(decompressed(bytes, budget), budget, depth + 1);
  if (isZip(bytes)) return memberItems(zipMembers(bytes, budget), budget, depth);
  if (isTar(bytes)) return memberItems(tarMembers(bytes, budget), budget, depth);
  if (isNpy(bytes)) return [npyItem("", bytes)];
  if (isMatlab(bytes)) return matlabItems(bytes, budget);
  if (textAt(bytes, 0, 19) === "MATLAB 5.0 MAT-file") throw damaged("MATLAB");
  const foreign = foreignBinary(bytes);
  return [foreign ? unusable("", foreign) : textItem(bytes)];
}

export const openArrays = (bytes: Uint8Array, largest = LARGEST_UNPACKED): Item[] =>
  itemsOf(bytes, new Budget(largest), 0);

// MATLAB's Level 5 file, uncompressed: tagged elements, each padded to a multiple of eight bytes.
import { bytesOf, type Columns } from "./columns";

const TYPE = { int8: 1, int32: 5, uint32: 6, double: 9, matrix: 14 };
const CLASS = { sparse: 5, double: 6 };
const COMPLEX = 0x800;

function element(type: number, pieces: Uint8Array[]): Uint8Array[] {
  const length = pieces.reduce((sum, piece) => sum + piece.length, 0);
  return [bytesOf(Uint32Array.of(type, length)), ...pieces, new Uint8Array(-length & 7)];
}

function variable(name: string, { rows, width, values, imaginary, sparse }: Columns): Uint8Array[] {
  const flags = sparse ? Uint32Array.of(CLASS.sparse, Math.max(1, values.length)) : Uint32Array.of(CLASS.double, 0);
  if (imaginary) flags[0] |= COMPLEX;
  return element(TYPE.matrix, [
    ...element(TYPE.uint32, [bytesOf(flags)]),
    ...element(TYPE.int32, [bytesOf(Int32Array.of(rows, width))]),
    ...element(TYPE.int8, [new TextEncoder().encode(name)]),
    ...(sparse ? [sparse.indices, sparse.starts] : []).flatMap((list) => element(TYPE.int32, [bytesOf(list)])),
    ...element(TYPE.double, [bytesOf(values)]),
    ...(imaginary ? element(TYPE.double, [bytesOf(imaginary)]) : []),
  ]);
}

export function matPieces(variables: Record<string, Columns>): Uint8Array[] {
  const header = new Uint8Array(128);
  new TextEncoder().encodeInto("MATLAB 5.0 MAT-file, written by PinT Lab".padEnd(116), header);
  // Version 1.0, and "IM" for little-endian.
  header.set([0, 1, 73, 77], 124);
  return [header, ...Object.entries(variables).flatMap(([name, matrix]) => variable(name, matrix))];
}

// NumPy's files, version 1.0.
import { Zip, ZipDeflate, ZipPassThrough } from "fflate";
import { interleaved } from "../numerics/sparse/columns";
import { bytesOf, fullColumn, type Columns } from "./columns";

function npyHeader(shape: number[], byColumns = false, type = "f8"): Uint8Array {
  const description = `{'descr': '<${type}', 'fortran_order': ${byColumns ? "True" : "False"}, 'shape': (${shape.join(", ")},), }`;
  // The data start on a multiple of 64 bytes, after ten bytes of preamble.
  const text = `${description.padEnd(64 * Math.ceil((description.length + 11) / 64) - 11)}\n`;
  const ascii = (letters: string) => new TextEncoder().encode(letters);
  return Uint8Array.of(0x93, ...ascii("NUMPY"), 1, 0, text.length % 256, text.length >> 8, ...ascii(text));
}

/** A row-major array of doubles. */
export function npyBytes(values: Float64Array, shape = [values.length]): Uint8Array {
  const header = npyHeader(shape);
  const bytes = new Uint8Array(header.length + values.byteLength);
  bytes.set(header);
  bytes.set(bytesOf(values), header.length);
  return bytes;
}

/** An archive for `numpy.load`, in which every matrix is dense and a single column is a vector. */
export function* npzPieces(variables: Record<string, Columns>): Generator<Uint8Array> {
  const ready: Uint8Array[] = [];
  const archive = new Zip((error, piece) => {
    if (error) throw error;
    ready.push(piece);
  });
  for (const [name, matrix] of Object.entries(variables)) {
    const { rows, width, imaginary, sparse } = matrix;
    // Only zeros are worth compressing.
    const file = sparse ? new ZipDeflate(`${name}.npy`, { level: 1 }) : new ZipPassThrough(`${name}.npy`);
    archive.add(file);
    file.push(npyHeader(width === 1 && !sparse ? [rows] : [rows, width], true, imaginary ? "c16" : "f8"));
    for (let j = 0; j < width; j++) {
      const real = fullColumn(matrix, j);
      const column = imaginary
        ? interleaved(real, fullColumn({ ...matrix, values: imaginary }, j), new Float64Array(2 * rows))
        : real;
      file.push(bytesOf(column), j === width - 1);
      yield* ready.splice(0);
    }
  }
  archive.end();
  yield* ready;
}

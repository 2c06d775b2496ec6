import { Gunzip } from "fflate";
import { InputError } from "./errors";
import { bytesText } from "./numberText";
import { crc32 } from "./crc32";

/** Deflate expands at most a thousandfold, so a bomb is caught within some megabytes of the limit. */
const BYTES_AT_ONCE = 16_384;

/** The bytes themselves, unless they are a gzip file. */
export function decompressed(bytes: Uint8Array, largest: number): Uint8Array {
  if (bytes[0] !== 0x1f || bytes[1] !== 0x8b) return bytes;
  const pieces: Uint8Array[] = [];
  let [size, lastMember] = [0, 0];
  const stream = new Gunzip((piece) => {
    if ((size += piece.length) > largest)
      throw new InputError(`It is larger than the limit of ${bytesText(largest)} after decompression.`);
    pieces.push(piece);
  });
  stream.onmember = () => (lastMember = size);
  const damaged = new InputError("This gzip file is cut off or damaged.");
  try {
    for (let start = 0; start < bytes.length; start += BYTES_AT_ONCE)
      stream.push(bytes.subarray(start, start + BYTES_AT_ONCE), start + BYTES_AT_ONCE >= bytes.length);
  } catch (error) {
    throw error instanceof InputError ? error : damaged;
  }
  const whole = new Uint8Array(size);
  pieces.reduce((start, piece) => (whole.set(piece, start), start + piece.length), 0);
  const trailer = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  if (bytes.length < 18 || trailer.getUint32(bytes.length - 8, true) !== crc32(whole.subarray(lastMember)))
    throw damaged;
  return whole;
}

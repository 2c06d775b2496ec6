import { Gunzip } from "fflate";
import { InputError } from "./errors";
import { bytesText, formatCount } from "./numberText";
import { crc32 } from "./crc32";

/** Deflate expands at most a thousandfold, so a bomb is caught within some megabytes of the limit. */
const BYTES_AT_ONCE = 16_384;
const MOST_PARTS = 10_000;

/** What one file may unpack to, over all its members and layers. */
export class Budget {
  private bytes = 0;
  private parts = 0;

  constructor(private readonly largest: number) {}

  spend(bytes: number): void {
    if ((this.bytes += bytes) > this.largest)
      throw new InputError(`It is larger than the limit of ${bytesText(this.largest)} after decompression.`);
  }

  count(): void {
    if (++this.parts > MOST_PARTS)
      throw new InputError(`It has more than the limit of ${formatCount(MOST_PARTS)} files or variables.`);
  }
}

type Inflater = (take: (piece: Uint8Array) => void) => { push(bytes: Uint8Array, isLast: boolean): void };

/** Nothing, if the stream is damaged. */
export function inflated(bytes: Uint8Array, inflater: Inflater, budget: Budget): Uint8Array | undefined {
  const pieces: Uint8Array[] = [];
  const stream = inflater((piece) => {
    budget.spend(piece.length);
    pieces.push(piece);
  });
  try {
    for (let start = 0; start < bytes.length; start += BYTES_AT_ONCE)
      stream.push(bytes.subarray(start, start + BYTES_AT_ONCE), start + BYTES_AT_ONCE >= bytes.length);
  } catch (error) {
    if (error instanceof InputError) throw error;
    return undefined;
  }
  const whole = new Uint8Array(pieces.reduce((size, piece) => size + piece.length, 0));
  pieces.reduce((start, piece) => (whole.set(piece, start), start + piece.length), 0);
  return whole;
}

export const isGzip = (bytes: Uint8Array): boolean => bytes[0] === 0x1f && bytes[1] === 0x8b;

/** The bytes themselves, unless they are a gzip file. */
export function decompressed(bytes: Uint8Array, limit: number | Budget): Uint8Array {
  if (!isGzip(bytes)) return bytes;
  let size = 0;
  let lastMember = 0;
  const gunzip: Inflater = (take) => {
    const stream = new Gunzip((piece) => {
      size += piece.length;
      take(piece);
    });
    stream.onmember = () => (lastMember = size);
    return stream;
  };
  const whole = inflated(bytes, gunzip, typeof limit === "number" ? new Budget(limit) : limit);
  const trailer = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  if (!whole || bytes.length < 18 || trailer.getUint32(bytes.length - 8, true) !== crc32(whole.subarray(lastMember)))
    throw new InputError("This gzip file is cut off or damaged.");
  return whole;
}

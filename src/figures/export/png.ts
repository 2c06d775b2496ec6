import { crc32 } from "../../formats/crc32";

/** The signature and the header chunk, after which other chunks may come. */
const HEADER_BYTES = 33;

function chunk(type: string, data: Uint8Array): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(12 + data.length);
  const view = new DataView(bytes.buffer);
  view.setUint32(0, data.length);
  bytes.set(new TextEncoder().encode(type), 4);
  bytes.set(data, 8);
  view.setUint32(8 + data.length, crc32(bytes.subarray(4, -4)));
  return bytes;
}

/** The parts of a PNG with an ASCII comment and its resolution added, so that it is placed at its true size. */
export function annotatedPng(
  png: Uint8Array<ArrayBuffer>,
  comment: string,
  dotsPerInch: number,
): Uint8Array<ArrayBuffer>[] {
  const resolution = new DataView(new ArrayBuffer(9));
  for (const offset of [0, 4]) resolution.setUint32(offset, Math.round(dotsPerInch / 0.0254));
  resolution.setUint8(8, 1); // in metres
  const added = [
    chunk("pHYs", new Uint8Array(resolution.buffer)),
    chunk("tEXt", new TextEncoder().encode(`Comment\0${comment}`)),
  ];
  return [png.subarray(0, HEADER_BYTES), ...added, png.subarray(HEADER_BYTES)];
}

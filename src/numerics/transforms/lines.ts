// Batched transforms of all the lines along one axis of an array, in O(n log n) a line for every length n.
// `types.ts` defines each one. Tiles of lines are shared out over the threads.
import { parallelLoop } from "../../runtime/parallel";
import { kernelsFor } from "../../runtime/workspace";
import { TILE_LINES } from "./plan";
import { portableTransforms } from "./portable";
import { simdTransforms } from "./simd";
import type { LineTransforms } from "./types";

type JobOf<Name extends keyof LineTransforms> = Parameters<LineTransforms[Name]>[0];

/** @param transformLengths How many transforms of the line's own length one line costs, roughly. */
function overAllLines<Name extends keyof LineTransforms>(name: Name, transformLengths: number) {
  const loop = parallelLoop(name, ({ job, lines }: { job: JobOf<Name>; lines: number }, from, to) => {
    const kernels = kernelsFor(...Object.values(job).filter((value) => ArrayBuffer.isView(value)));
    const transforms = kernels ? simdTransforms(kernels) : portableTransforms;
    const transform = transforms[name] as (job: JobOf<Name>, from: number, to: number) => void;
    transform(job, from * TILE_LINES, Math.min(to * TILE_LINES, lines));
  });
  return (job: JobOf<Name>): void => {
    const { length } = job.axis;
    const lines = (name === "fromHalfSpectrum" ? job.target : job.source).length / length;
    const work = TILE_LINES * transformLengths * length * (2 * Math.log2(length) + 6);
    loop({ job, lines }, Math.ceil(lines / TILE_LINES), work);
  };
}

export const sineLines = overAllLines("sine", 1);
export const convolveLines = overAllLines("convolve", 4);
export const spectraOfLines = overAllLines("spectra", 2);
export const convolveEachLine = overAllLines("convolveEach", 4);
export const filterLines = overAllLines("filter", 2);
export const toHalfSpectrum = overAllLines("toHalfSpectrum", 1);
export const fromHalfSpectrum = overAllLines("fromHalfSpectrum", 1);

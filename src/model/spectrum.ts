import { formatCount, roundedText } from "../formats/numberText";
import { complexArray, entry, type Complex, type ComplexArray } from "../numerics/dense/complex";
import type { Region } from "./chart";
import type { Params } from "./parameter";

export interface Eigenvalues extends ComplexArray {
  multiplicity: Float64Array;
}

export interface Verdict {
  text: string;
  /** Whether the eigenvalues lie in the region that is drawn. Absent where nothing is claimed. */
  holds?: boolean;
}

export interface Spectrum {
  values: Eigenvalues;
  /** Whether these are all the eigenvalues at the size that was asked for. */
  exact: boolean;
  /** Whose eigenvalues these are, and at which size if not `exact`. It continues "Eigenvalues of …". */
  description: string;
  /** For Ritz values: how far each is from being an eigenvalue, as ‖Mv − θv‖. */
  residuals?: Float64Array;
  /** The points that they should gather at. */
  centres: number[];
  /** Known to be real, and so drawn with their density in place of an imaginary axis. */
  real?: boolean;
  /** Real and positive, with outliers that only a logarithmic axis shows. */
  logScale?: boolean;
  /** As in a `Solution`. */
  resolved?: Params;
  /** Drawn in place of the eigenvalues, where those say nothing about convergence. */
  singularValues?: Float64Array;
  regions: Region[];
  verdict: Verdict;
  /** As in a `Solution`. */
  warnings?: string[];
}

export interface SpectrumStats {
  count: number;
  minAbs: number;
  maxAbs: number;
  minRe: number;
  maxRe: number;
  maxAbsIm: number;
}

/** Some values, each of which occurs `times` times; a list of counts gives each value its own. */
export type Part = readonly [values: ComplexArray | Float64Array | number, times?: number | Float64Array];

/** Joins lists of eigenvalues, leaving out any that occur no times. */
export function eigenvalueList(parts: Part[]): Eigenvalues {
  const lists = parts
    .filter(([, times]) => times !== 0)
    .map(([values, times = 1]) => {
      const list = typeof values === "number" ? Float64Array.of(values) : values;
      return { ...(list instanceof Float64Array ? { re: list, im: undefined } : list), times };
    });
  const length = lists.reduce((sum, list) => sum + list.re.length, 0);
  const all = { ...complexArray(length), multiplicity: new Float64Array(length) };
  let start = 0;
  for (const { re, im, times } of lists) {
    all.re.set(re, start);
    if (im) all.im.set(im, start);
    if (typeof times === "number") all.multiplicity.fill(times, start, start + re.length);
    else all.multiplicity.set(times, start);
    start += re.length;
  }
  return all;
}

export function spectrumStats({ re, im, multiplicity }: Eigenvalues): SpectrumStats {
  const stats = { count: 0, minAbs: Infinity, maxAbs: 0, minRe: Infinity, maxRe: -Infinity, maxAbsIm: 0 };
  for (let i = 0; i < re.length; i++) {
    const modulus = im[i] ? Math.hypot(re[i], im[i]) : Math.abs(re[i]);
    stats.count += multiplicity[i];
    stats.minAbs = Math.min(stats.minAbs, modulus);
    stats.maxAbs = Math.max(stats.maxAbs, modulus);
    stats.minRe = Math.min(stats.minRe, re[i]);
    stats.maxRe = Math.max(stats.maxRe, re[i]);
    stats.maxAbsIm = Math.max(stats.maxAbsIm, Math.abs(im[i]));
  }
  return stats;
}

/** How many eigenvalues, with multiplicity, pass a test. */
export function countWhere(values: Eigenvalues, test: (z: Complex) => boolean): number {
  return values.multiplicity.reduce((count, times, i) => (test(entry(values, i)) ? count + times : count), 0);
}

/** Says whether all eigenvalues lie in a region, named so that it can follow "inside". */
export function containment(values: Eigenvalues, region: string, isInside: (z: Complex) => boolean): Verdict {
  const [total, inside] = [countWhere(values, () => true), countWhere(values, isInside)];
  return inside === total
    ? { holds: true, text: `All ${formatCount(total)} eigenvalues lie inside ${region}.` }
    : {
        holds: false,
        text: `${formatCount(total - inside)} of ${formatCount(total)} eigenvalues lie outside ${region}.`,
      };
}

/** Modes (i, j) and (j, i) of a square coincide: the distinct sums of two entries, and how often each occurs. */
export function distinctSums(values: Float64Array): { sums: Float64Array; times: Float64Array } {
  const count = (values.length * (values.length + 1)) / 2;
  const [sums, times] = [new Float64Array(count), new Float64Array(count)];
  for (let i = 0, k = 0; i < values.length; i++) {
    for (let j = 0; j <= i; j++, k++) [sums[k], times[k]] = [values[i] + values[j], i === j ? 1 : 2];
  }
  return { sums, times };
}

/** The spectrum of a preconditioned matrix that does not exist. */
export function singularSpectrum(reason: string): Spectrum {
  const description = "P^{−1}A, which does not exist here";
  return {
    values: eigenvalueList([]),
    exact: true,
    description,
    centres: [],
    regions: [],
    verdict: { holds: false, text: reason },
  };
}

/** Shrinks a mesh until `fits` accepts it, always taking from the key with the most room above its least value. */
export function coarsen<P extends Record<Key, number>, Key extends string>(
  params: P,
  least: Record<Key, number>,
  fits: (params: P) => boolean,
): P {
  let coarse = params;
  while (!fits(coarse)) {
    const room = (key: Key) => coarse[key] / least[key];
    const key = (Object.keys(least) as Key[]).reduce((best, next) => (room(next) > room(best) ? next : best));
    if (room(key) <= 1) break;
    coarse = { ...coarse, [key]: Math.max(least[key], Math.floor(coarse[key] * 0.95)) };
  }
  return coarse;
}

/** Continues a description where the eigenvalues are those of a coarser mesh than was asked for. */
export function coarseNote<Key extends string>(
  asked: Record<Key, number>,
  used: Record<Key, number>,
  keys: Key[],
): string {
  if (keys.every((key) => asked[key] === used[key])) return "";
  return `, on a coarser mesh (${keys.map((key) => `${key} = ${used[key]}`).join(", ")}) that a dense eigenvalue solve can afford`;
}

export function moduliText(values: Eigenvalues): string {
  const { minAbs, maxAbs } = spectrumStats(values);
  return `Their moduli run from ${roundedText(minAbs)} to ${roundedText(maxAbs)}.`;
}

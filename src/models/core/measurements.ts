// A user's final-time data on (0, π) or its square, for the inverse problems. `data/measurementFile.ts` reads them.
import { extent, tabulate } from "../../numerics/vector";
import { headerOf, unpackDataset } from "./data/dataset";
import { roundedText } from "./numberText";
import type { DataParameter } from "./parameter";

/** The interior nodes x_i = iπ/(nx + 1). */
export const nodesOf = (nx: number): Float64Array => tabulate(nx, (i) => ((i + 1) * Math.PI) / (nx + 1));

/** Its value is empty where there are none. */
export const measurementsParameter: DataParameter<unknown> = {
  label: "Your measurements",
  main: true,
  only: "solve",
  default: "",
  file: {
    content:
      "the final state: one column of values at the interior nodes, two columns x and value, or in 2D a square table",
    kinds: ["values", "pairs", "grid"],
    extension: "csv",
    largest: 20e6,
    codec: async () => (await import("./data/measurementFile")).measurementFile,
  },
};

/** The number of interior nodes a direction that the data fix. Pairs x, value are interpolated, and fix none. */
export function measuredSize(measurements: string, dimension: 1 | 2): number | undefined {
  const header = headerOf(measurements);
  if (dimension === 2) return header?.rows === header?.columns ? header?.rows : undefined;
  return header?.kind === "values" ? header.rows : undefined;
}

/** For a model's `conflict`: the data are of the wrong shape for the example. */
export function measurementsConflict(measurements: string, dimension: 1 | 2) {
  const header = headerOf(measurements);
  if (!header || (dimension === 2 ? header.rows === header.columns : header.kind !== "grid")) return undefined;
  const wanted = dimension === 2 ? "a square table" : "one column of values, or two columns x and value";
  const message = `measurements has ${header.rows} rows of ${header.columns}, but an example in ${dimension}D needs ${wanted}.`;
  return { key: "measurements", message };
}

export const unpackMeasurements = (measurements: string) =>
  unpackDataset(measurements, ({ header, reals }) => reals.length === header.rows * header.columns);

type Point = [x: number, value: number];

/** From 3.1415 on, x is taken for π. */
const isInner = ([x]: Point) => x > 1e-9 && x < 3.1415;

/** Straight lines through these ascending points, and through zero at both ends. */
function interpolate(inner: Point[], nx: number): Float64Array {
  const points = [[0, 0], ...inner, [Math.PI, 0]];
  let k = 0;
  return nodesOf(nx).map((x) => {
    while (points[k + 1][0] < x) k++;
    const [[x0, y0], [x1, y1]] = [points[k], points[k + 1]];
    return y0 + ((x - x0) / (x1 - x0)) * (y1 - y0);
  });
}

/** Both the outermost value and the line through the outermost two miss zero by this share of the largest value. */
const OFF_ZERO = 0.2;

function reachesEnds(values: Float64Array, nx: number): boolean {
  const [low, high] = extent(values);
  const isOff = (k: number, step: number) =>
    Math.min(Math.abs(values[k]), Math.abs(2 * values[k] - values[k + step])) > OFF_ZERO * Math.max(-low, high);
  for (let line = 0; line < values.length / nx; line++) {
    if (isOff(line * nx, 1) || isOff(line * nx + nx - 1, -1)) return true;
    if (values.length > nx && (isOff(line, nx) || isOff(values.length - 1 - line, -nx))) return true;
  }
  return false;
}

const NOT_ZERO =
  "The measurements do not fall to zero at the boundary, as the model assumes. Expect false spikes in the source there.";
const WITH_ENDS =
  "The first and last values are zero. Without a column of x, all values count as interior nodes: leave out the boundary.";

export interface Measured {
  /** At the interior nodes, in 2D with y running fastest. */
  values: Float64Array;
  /** Whether they were measured elsewhere, so that their noise is no longer independent. */
  interpolated: boolean;
  warnings: string[];
}

function fromPairs(pairs: Float64Array, nx: number): Measured {
  const points = Array.from({ length: pairs.length / 2 }, (_, i): Point => [pairs[2 * i], pairs[2 * i + 1]]);
  const inner = points.sort(([a], [b]) => a - b).filter(isInner);
  const [first, last] = [points[0][0], points[points.length - 1][0]];
  const [low, high] = extent(points.map(([, value]) => value));
  const coarse = interpolate(inner, Math.min(nx, Math.ceil(points.length / 2) + 1));
  const endsOff = points.some((point) => !isInner(point) && Math.abs(point[1]) > OFF_ZERO * Math.max(-low, high));
  // Evenly spread points leave one spacing free at each end.
  const allowed = Math.max(0.1 * Math.PI, (2 * (last - first)) / (points.length - 1));
  const warnings = endsOff || reachesEnds(coarse, coarse.length) ? [NOT_ZERO] : [];
  if (Math.max(first, Math.PI - last) > allowed) {
    const span = `x = ${roundedText(first)} to ${roundedText(last)}`;
    warnings.push(`The measurements cover only ${span} of the interval from 0 to π. Straight lines fill the rest.`);
  }
  const nodes = nodesOf(nx);
  const onNodes = inner.length === nx && inner.every(([x], i) => Math.abs(x - nodes[i]) < 0.01 * nodes[0]);
  return { values: interpolate(inner, nx), interpolated: !onNodes, warnings };
}

export function measuredValues(measurements: string, nx: number, dimension: 1 | 2): Measured {
  const { header, reals: values } = unpackMeasurements(measurements);
  if (dimension === 1 && header.kind === "pairs") return fromPairs(values, nx);
  const [low, high] = extent(values);
  const edge = dimension === 1 ? [values[0], values[nx - 1]] : [...values.subarray(0, nx), ...values.subarray(-nx)];
  const hasEnds = edge.every((value) => Math.abs(value) < 1e-12 * Math.max(-low, high));
  return { values, interpolated: false, warnings: reachesEnds(values, nx) ? [NOT_ZERO] : hasEnds ? [WITH_ENDS] : [] };
}

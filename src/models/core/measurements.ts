// A user's final-time data on (0, π) or its square, for the inverse problems. `data/measurementFile.ts` reads them.
import { extent, tabulate } from "../../numerics/vector";
import { headerOf, unpackDataset } from "./data/dataset";
import type { DataParameter } from "./parameter";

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

/** Nearer than this to an end of the interval, a point is that end. */
const AT_END = 1e-9;

/** Straight lines through the pairs, and through zero at both ends. */
function interpolate(pairs: Float64Array, nx: number): Float64Array {
  const given = Array.from({ length: pairs.length / 2 }, (_, i) => [pairs[2 * i], pairs[2 * i + 1]]);
  const inner = given.filter(([x]) => x > AT_END && x < Math.PI - AT_END).sort(([a], [b]) => a - b);
  const points = [[0, 0], ...inner, [Math.PI, 0]];
  let k = 0;
  return tabulate(nx, (i) => {
    const x = ((i + 1) * Math.PI) / (nx + 1);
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

/** The data at the interior nodes x_i = iπ/(nx + 1), in 2D with y running fastest, and what to warn of. */
export function measuredValues(measurements: string, nx: number, dimension: 1 | 2) {
  const { header, reals } = unpackMeasurements(measurements);
  const arePairs = dimension === 1 && header.kind === "pairs";
  const values = arePairs ? interpolate(reals, nx) : reals;
  const asGiven = arePairs ? interpolate(reals, Math.min(nx, Math.ceil(header.rows / 2) + 1)) : values;
  const warnings = [];
  if (reachesEnds(asGiven, arePairs ? asGiven.length : nx))
    warnings.push(
      "The measurements do not fall to zero at the boundary, as the model assumes. Expect false spikes in the source there.",
    );
  if (header.kind === "values" && values[0] === 0 && Math.abs(values[nx - 1]) < 1e-12 * Math.abs(values[1]))
    warnings.push(
      "The first and last values are zero. One column is read as interior nodes only: leave out the end points, or add a column of x.",
    );
  return { values, warnings };
}

// A user's final-time data on (0, π) or its square, for the inverse problems. `data/measurementFile.ts` reads them.
import { extent, tabulate } from "../../numerics/dense/vector";
import { headerOf, identityOf, unpackDataset } from "../../formats/dataset";
import { roundedText } from "../../formats/numberText";

/** The interior nodes x_i = iπ/(nx + 1). */
export const nodesOf = (nx: number): Float64Array => tabulate(nx, (i) => ((i + 1) * Math.PI) / (nx + 1));

export const unpackMeasurements = (measurements: string) =>
  unpackDataset(measurements, ({ header, reals }) => header.rows > 1 && reals.length === header.rows * header.columns);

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

const OFF_ZERO = 0.2;

const largestOf = (values: ArrayLike<number>) => Math.max(...extent(values).map(Math.abs));

/** Whether the outermost value, and the line through the outermost two, both miss zero at the end of the interval. */
function missesZero(end: number, [x0, y0]: Point, [x1, y1]: Point, largest: number): boolean {
  return Math.min(Math.abs(y0), Math.abs(y0 + ((end - x0) * (y1 - y0)) / (x1 - x0))) > OFF_ZERO * largest;
}

function reachesEnds(values: Float64Array, nx: number): boolean {
  const largest = largestOf(values);
  const isOff = (k: number, step: number) => missesZero(0, [1, values[k]], [2, values[k + step]], largest);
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
  /** The user's own points, where they are not the nodes. */
  points?: { x: number[]; y: number[] };
  warnings: string[];
}

function fromPairs(pairs: Float64Array, nx: number): Measured {
  const points = Array.from({ length: pairs.length / 2 }, (_, i): Point => [pairs[2 * i], pairs[2 * i + 1]]);
  const inner = points.sort(([a], [b]) => a - b).filter(isInner);
  const [n, largest] = [points.length, largestOf(points.map(([, value]) => value))];
  const isOff =
    missesZero(0, points[0], points[1], largest) || missesZero(Math.PI, points[n - 1], points[n - 2], largest);
  const [first, last, warnings] = [points[0][0], points[n - 1][0], isOff ? [NOT_ZERO] : []];
  // Evenly spread points leave one spacing free at each end.
  const allowed = Math.max(0.1 * Math.PI, (2 * (last - first)) / (n - 1));
  if (Math.max(first, Math.PI - last) > allowed) {
    const span = `x = ${roundedText(first)} to ${roundedText(last)}`;
    warnings.push(`The measurements cover only ${span} of the interval from 0 to π. Straight lines fill the rest.`);
  }
  const nodes = nodesOf(nx);
  const onNodes = inner.length === nx && inner.every(([x], i) => Math.abs(x - nodes[i]) < 0.01 * nodes[0]);
  // A node is interpolated from its two neighbours, so a point counts only with a node on one side of it.
  const cellOf = (point: Point | undefined, end: number) =>
    point ? Math.min(nx, Math.floor(point[0] / nodes[0])) : end;
  const used = inner.filter((_, i) => cellOf(inner[i - 1], 0) < cellOf(inner[i + 1], nx)).length;
  if (!onNodes && used < 0.9 * inner.length) {
    warnings.push(
      `Only ${used} of your ${n} rows are used: each of the ${nx} nodes is interpolated from its two neighbours. Set nx to ${inner.length} to use them all.`,
    );
  }
  const own = { x: points.map(([x]) => x), y: points.map(([, y]) => y) };
  return { values: interpolate(inner, nx), interpolated: !onNodes, points: onNodes ? undefined : own, warnings };
}

function atNodes(measurements: string, nx: number, dimension: 1 | 2): Measured {
  const { header, reals: values } = unpackMeasurements(measurements);
  if (dimension === 1 && header.kind === "pairs") return fromPairs(values, nx);
  const edge = dimension === 1 ? [values[0], values[nx - 1]] : [...values.subarray(0, nx), ...values.subarray(-nx)];
  const hasEnds = largestOf(edge) < 1e-12 * largestOf(values);
  return { values, interpolated: false, warnings: reachesEnds(values, nx) ? [NOT_ZERO] : hasEnds ? [WITH_ENDS] : [] };
}

let latest: { key: string; measured: Measured } | undefined;

/** The latest answer is kept, since a large file takes longer to unpack than to invert. Do not change it. */
export function measuredValues(measurements: string, nx: number, dimension: 1 | 2): Measured {
  const key = [identityOf(measurements), nx, dimension].join();
  if (latest?.key !== key) {
    const measured = atNodes(measurements, nx, dimension);
    const caution = headerOf(measurements)?.caution;
    if (caution) measured.warnings.unshift(`measurements: ${caution}`);
    latest = { key, measured };
  }
  return latest.measured;
}

// The interfaces between cells. Cell (i, j) is number i·nx + j, and ghost n − 1 of a point belongs to time node n.
import { allocateIndices } from "../../runtime/workspace";
import { indicesFrom } from "../../numerics/sparse/matrix";
import { alongAxis } from "../../numerics/dense/tensor";
import type { ReferenceCell } from "./referenceCell";

export interface Ghosts {
  /** How many ghost values there are: N for each interface point. */
  count: number;
  /** The node at time index 0 of each of the 4N points on the rim of a cell. */
  rim: Int32Array;
  /** For each of them, where its derivative starts among the cell's fluxes, or −1 if it enters no equation. */
  fluxPlaces: Int32Array;
  /** By cell and rim point: the interface point, or −1 on the outer boundary. */
  points: Int32Array;
  /** For each interface point, where its two derivatives start among the fluxes of all cells. */
  pairs: Int32Array;
}

/** A cell's fluxes are its outward derivatives on the two faces across x, and then on the two across y. */
export const fluxSize = (degree: number): number => 4 * (degree + 1) ** 2;

export function numberGhosts(nx: number, N: number): Ghosts {
  const s = N + 1;
  const isEnd = (index: number) => index % N === 0;
  const rim = Array.from({ length: s * s }, (_, q) => [Math.floor(q / s), q % s]).filter(
    ([l, k]) => isEnd(l) || isEnd(k),
  );
  // Where four cells meet, the one equation compares the x-derivatives of the two with the smaller y.
  const fluxPlaces = rim.map(([l, k]) => (isEnd(l) ? (k ? ((l / N) * s + k) * s : -1) : (2 * s + 2 * l + k / N) * s));
  const points = allocateIndices(nx * nx * rim.length);
  const numbers = new Map<number, number>();
  const pairs: number[][] = [];
  for (let cell = 0; cell < nx * nx; cell++) {
    rim.forEach(([l, k], r) => {
      const [i, j] = [Math.floor(cell / nx) * N + l, (cell % nx) * N + k];
      const isOuter = i % (nx * N) === 0 || j % (nx * N) === 0;
      const key = i * nx * N + j;
      if (!isOuter && !numbers.has(key)) numbers.set(key, pairs.push([]) - 1);
      const point = (points[cell * rim.length + r] = isOuter ? -1 : (numbers.get(key) as number));
      if (point >= 0 && fluxPlaces[r] >= 0) pairs[point].push(cell * fluxSize(N) + fluxPlaces[r]);
    });
  }
  return {
    count: N * pairs.length,
    rim: indicesFrom(rim.map(([l, k]) => (l * s + k) * s)),
    fluxPlaces: indicesFrom(fluxPlaces),
    points,
    pairs: indicesFrom(pairs.flat()),
  };
}

/** x −= B·values for one cell: adds the ghost values to its nodes on interfaces. */
export function addGhosts({ rim, points }: Ghosts, cell: number, values: Float64Array, x: Float64Array): void {
  const N = rim.length / 4;
  for (let r = 0; r < rim.length; r++) {
    const first = points[cell * rim.length + r] * N;
    if (first >= 0) for (let n = 0, node = rim[r] + 1; n < N; n++) x[node + n] += values[first + n];
  }
}

/** The fluxes of one cell from its nodal values, in reference coordinates. */
export function writeFluxes({ outward, degree }: ReferenceCell, nodal: Float64Array, fluxes: Float64Array): void {
  const s = degree + 1;
  alongAxis(outward, 1, s * s, nodal, fluxes);
  alongAxis(outward, s, s, nodal, fluxes.subarray(2 * s * s));
}

/** out = Cu: the jump in the normal derivative at each ghost, from the fluxes of all cells. */
export function writeJumps({ pairs, rim }: Ghosts, fluxes: Float64Array, out: Float64Array): void {
  const N = rim.length / 4;
  for (let point = 0, to = 0; 2 * point < pairs.length; point++) {
    const lower = pairs[2 * point],
      upper = pairs[2 * point + 1];
    for (let n = 1; n <= N; n++) out[to++] = fluxes[lower + n] + fluxes[upper + n];
  }
}

import { matrixOf } from "../numerics/dense";
import { assembleSparse } from "../numerics/sparse";
import { tabulate } from "../numerics/vector";

/**
 * The five-point operator (K u)_p = Σ a(edge) (u_p − u_neighbour) on an m × m grid with zero boundary values.
 * Point (i, j) is number i·m + j.
 */
export interface FivePoint {
  m: number;
  /** (m + 1) × m: the edge between (i − 1, j) and (i, j). */
  xEdges: Float64Array;
  /** m × (m + 1): the edge between (i, j − 1) and (i, j). */
  yEdges: Float64Array;
}

/** factor·(−div a grad) on the unit square, with a taken at the midpoints of the edges. */
export function fivePoint(m: number, factor: number, a: (x: number, y: number) => number): FivePoint {
  const h = 1 / (m + 1);
  const scale = factor / h ** 2;
  return {
    m,
    xEdges: matrixOf(m + 1, m, (i, j) => scale * a((i + 0.5) * h, (j + 1) * h)),
    yEdges: matrixOf(m, m + 1, (i, j) => scale * a((i + 1) * h, (j + 0.5) * h)),
  };
}

/** out += K u, where `padded` holds u with its zero boundary, (m + 2) × (m + 2). Twelve operations a point. */
export function addFivePoint({ m, xEdges, yEdges }: FivePoint, padded: Float64Array, out: Float64Array): void {
  const width = m + 2;
  for (let i = 0; i < m; i++) {
    let q = (i + 1) * width + 1;
    let centre = padded[q];
    let flux = yEdges[i * (m + 1)] * centre;
    for (let p = i * m, end = p + m; p < end; p++, q++) {
      const next = padded[q + 1];
      const nextFlux = yEdges[p + i + 1] * (next - centre);
      out[p] +=
        flux - nextFlux + xEdges[p] * (centre - padded[q - width]) + xEdges[p + m] * (centre - padded[q + width]);
      centre = next;
      flux = nextFlux;
    }
  }
}

export function fivePointMatrix({ m, xEdges, yEdges }: FivePoint) {
  const { pattern, values } = assembleSparse(m * m, 1, (p, add) => {
    const [i, j] = [Math.floor(p / m), p % m];
    const edge = (a: number, neighbour: number, inside: boolean) => {
      add(p, a);
      if (inside) add(neighbour, -a);
    };
    edge(xEdges[p], p - m, i > 0);
    edge(xEdges[p + m], p + m, i < m - 1);
    edge(yEdges[p + i], p - 1, j > 0);
    edge(yEdges[p + i + 1], p + 1, j < m - 1);
  });
  return { pattern, values: values[0] };
}

/** The eigenvalues (4/h²) sin²(πk/(2n + 2)) of the second difference −u″ on n points, in the order of the DST-I. */
export function secondDifferenceEigenvalues(n: number, h: number): Float64Array {
  return tabulate(n, (k) => ((2 / h) * Math.sin((Math.PI * (k + 1)) / (2 * n + 2))) ** 2);
}

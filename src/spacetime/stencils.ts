/** A difference formula at one node: pairs of an index offset and a weight. */
export type Stencil = readonly (readonly [offset: number, weight: number])[];

/**
 * The first or second derivative at node i of the parabola through three consecutive nodes of any mesh.
 * `first` is the offset of the first of them: −1 is central, 0 forward and −2 backward.
 */
export function threePoint(mesh: Float64Array, i: number, derivative: 1 | 2, first = -1): Stencil {
  return [0, 1, 2].map((k) => {
    const [own, p, q] = [0, 1, 2].map((turn) => mesh[i + first + ((k + turn) % 3)]);
    const numerator = derivative === 2 ? 2 : mesh[i] - p + (mesh[i] - q);
    return [first + k, numerator / ((own - p) * (own - q))];
  });
}

/** The cell of an ascending mesh that holds x, and how far across it x lies. */
export function locate(mesh: Float64Array, x: number): { cell: number; fraction: number } {
  let cell = 0;
  while (cell < mesh.length - 2 && mesh[cell + 1] <= x) cell++;
  return { cell, fraction: (x - mesh[cell]) / (mesh[cell + 1] - mesh[cell]) };
}

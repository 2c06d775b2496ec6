import { allocate } from "../../runtime/workspace";
import { dot, extent } from "../../numerics/dense/vector";
import { addProduct, type SparseMatrix } from "../../spacetime/finiteElements/assembly";
import type { Discretisation, Level } from "./discretisation";
import { isTearing, type MhdParams } from "./parameters";

/** The physical quantities of each level. */
export function diagnostics(p: MhdParams, d: Discretisation, levels: Level[]) {
  const work = allocate(d.sizes.u);
  const energy = (matrix: SparseMatrix, x: Float64Array) => {
    const product = work.subarray(0, x.length).fill(0);
    addProduct(product, 0.5, matrix, x);
    return dot(x, product);
  };
  return levels.map(({ u, j, withTop }) => ({
    kineticEnergy: energy(d.matrices.Mu, u),
    magneticEnergy: energy(d.matrices.energy, withTop),
    reconnectedFlux: (isTearing(p) ? 1 : -1) * (withTop[d.mesh.columns] - withTop[0]),
    maxCurrent: Math.max(...extent(j).map(Math.abs)),
  }));
}

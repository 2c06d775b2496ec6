import { byLevels, gridOrdering, type LinearSystem } from "../../model/system";
import { combine, tabulate } from "../../numerics/dense/vector";
import { blockProduct } from "../../numerics/sparse/matrix";
import { allocate } from "../../runtime/workspace";
import { solveByDiagonalization } from "./diagonalization";
import { solveByModes, temperatures } from "./modal";
import { dimensionOf, type SourceParams } from "./parameters";
import { discretise } from "./problem";
import { solveBySparseLu, spaceTimeMatrix } from "./sparseSystem";

export const SOLVERS = { diagonalization: solveByDiagonalization, modal: solveByModes, "sparse-lu": solveBySparseLu };

/** Every solver is direct, and finds the source. Only the sparse LU needs the matrix for that. */
export function system(p: SourceParams): LinearSystem {
  const problem = discretise(p);
  const n = problem.data.length;
  const { pattern, values } = spaceTimeMatrix(p, problem);
  // Dividing the final condition by β gives the paper's Kronecker sum B ⊗ I − I ⊗ Δ.
  const scale = p.method === "qbvm" ? 1 : 1 / problem.beta;
  const firstRows = values[0].subarray(0, pattern.starts[n]);
  combine(firstRows, [scale, firstRows]);
  const b = allocate(pattern.order);
  b.set(problem.data.map((value) => scale * value));
  const solve = () => {
    const { source } = SOLVERS[p.solver](p, problem);
    const x = temperatures(
      problem,
      source,
      tabulate(p.nt + 1, (k) => k),
    );
    x.set(source);
    return x;
  };
  return {
    ...byLevels(
      p.nt + 1,
      n,
      `${gridOrdering(dimensionOf(p))}. The first block is the source, and the first equations are the final condition`,
    ),
    A: blockProduct(pattern, values[0]),
    b,
    side: "none",
    method: { name: "direct", solve },
  };
}

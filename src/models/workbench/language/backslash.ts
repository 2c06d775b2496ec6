// A \ B on our factorisations. The latest are kept, since a handle solves with the same matrices at every call.
import { columnSolver, interleaved, separated, type Columns } from "../../../numerics/sparse/columns";
import { currentWorkspace, joinWorkspace } from "../../../runtime/workspace";

const KEPT_ENTRIES = 3e6;

type Solve = ReturnType<typeof columnSolver>;

function isSame(a: ArrayLike<number> = [], b: ArrayLike<number> = []): boolean {
  if (a.length !== b.length) return false;
  for (let i = 0; i < a.length; i++) if (a[i] !== b[i]) return false;
  return true;
}

const arraysOf = ({ values, imaginary, sparse }: Columns) => [values, imaginary, sparse?.starts, sparse?.indices];

/** Gives A⁻¹B for a square A and a dense B, or nothing where A is singular. */
export function createBackslash(): (A: Columns, B: Columns) => Columns | undefined {
  const kept = new Map<string, { arrays: (ArrayLike<number> | undefined)[]; solve: Solve }>();
  let entries = 0;

  function solverOf(A: Columns, isComplex: boolean): Solve {
    const arrays = arraysOf(A);
    let mark = 0;
    for (let p = 0; p < A.values.length; p++) mark += (A.values[p] + 0.7 * (A.imaginary?.[p] ?? 0)) * (1 + (p % 13));
    const key = `${isComplex} ${A.rows} ${mark}`;
    const known = kept.get(key);
    if (known?.arrays.every((array, k) => isSame(array, arrays[k]))) return known.solve;
    if (entries > KEPT_ENTRIES) {
      kept.clear();
      entries = 0;
    }
    const solve = columnSolver(A, isComplex);
    entries += A.values.length + 100;
    kept.set(key, { arrays: arrays.map((array) => array?.slice()), solve });
    return solve;
  }

  // The factors outlive the job, and so stay out of its heap.
  return (A, B) =>
    joinWorkspace({ monitor: currentWorkspace().monitor }, () => {
      const isComplex = !!(A.imaginary ?? B.imaginary);
      const solve = solverOf(A, isComplex);
      if (!solve) return undefined;
      const x = isComplex ? interleaved(B.values, B.imaginary) : B.values.slice();
      const length = x.length / B.width;
      for (let j = 0; j < B.width; j++) solve(x.subarray(j * length, (j + 1) * length));
      return { rows: B.rows, width: B.width, ...(isComplex ? separated(x) : { values: x }) };
    });
}

// The two methods that the paper compares with. Both solve shifted systems (μ I + L_a) w = r to full accuracy.
import { createBand, factorBand, setShifted, solveBand } from "../../numerics/sparse/banded";
import { complex } from "../../numerics/dense/complex";
import { parallelLoop } from "../../runtime/parallel";
import { allocateFrom, checkpoint, threadLocal, timed } from "../../runtime/workspace";
import { assembleSparse, type SparsePattern } from "../../numerics/sparse/matrix";
import { fftOfReal } from "../../numerics/transforms/fft";
import { sineLines } from "../../numerics/transforms/lines";
import { row } from "../../numerics/dense/vector";
import { byFrequency } from "../../spacetime/alphaCirculant";
import { fivePointMatrix } from "../../spacetime/fivePoint";
import { marchWithMemory, toeplitzMemory } from "../../spacetime/history";
import { kroneckerSum } from "../../spacetime/modalBasis";
import type { TwoSidedParams } from "./parameters";
import { axisEigenvalues, modesOf, timeFormula } from "./problem";
import { layeredStiffness, squareStiffness } from "./stiffness";

interface Banded {
  pattern: SparsePattern;
  values: Float64Array;
}

/** L_a after sine transforms along the axes on which a does not depend: diagonal, tridiagonal or as it was. */
function reducedStiffness(p: TwoSidedParams): Banded {
  if (p.example === "smooth-2d") return fivePointMatrix(squareStiffness(p));
  const one = ({ pattern, values }: ReturnType<typeof assembleSparse>) => ({ pattern, values: values[0] });
  if (p.example === "constant-2d") {
    const modes = modesOf(p);
    return one(assembleSparse(modes.length, 1, (i, add) => add(i, modes[i])));
  }
  const [{ m, atNodes, between }, axis] = [layeredStiffness(p), axisEigenvalues(p)];
  const across = kroneckerSum([axis, axis]);
  return one(
    assembleSparse(m ** 3, 1, (point, add) => {
      const i = point % m;
      add(point, between[i] + between[i + 1] + (atNodes[i] * across[(point - i) / m]) / (m + 1) ** 2);
      if (i > 0) add(point - 1, -between[i]);
      if (i < m - 1) add(point + 1, -between[i + 1]);
    }),
  );
}

/** Runs `solve` in place on u, in the basis of `reducedStiffness`. */
function inReducedBasis(p: TwoSidedParams, u: Float64Array, solve: (L: Banded) => void): void {
  const strides = { "constant-2d": [1, p.nx], "smooth-2d": [], "jump-3d": [p.nx, p.nx ** 2] }[p.example];
  const transform = () =>
    strides.forEach((inner) => sineLines({ axis: { length: p.nx, inner }, source: u, target: u }));
  timed("transforms", transform);
  solve(reducedStiffness(p));
  timed("transforms", transform);
}

/** Turns the right side u into the solution, one level after another. */
export function stepInTime(p: TwoSidedParams, u: Float64Array): void {
  const { column } = timeFormula(p);
  inReducedBasis(p, u, ({ pattern, values }) => {
    const band = createBand({ ...pattern, complex: false, pivoting: false });
    setShifted(band, pattern, values, complex(column[0]), complex(1));
    timed("stepping", () => {
      factorBand(band);
      marchWithMemory(u, pattern.order, toeplitzMemory(column), (level) => solveBand(band, level));
    });
  });
}

// Each factorisation serves one solve, so a thread keeps a single band.
const solveFrequencies = parallelLoop(
  "invertFrequencies",
  ({ pattern, values, shifts, spectrum }: Banded & { shifts: Float64Array; spectrum: Float64Array }, from, to) => {
    const key = `shifted band ${pattern.order} ${pattern.lower}`;
    const band = threadLocal(key, () => createBand({ ...pattern, complex: true, pivoting: false }));
    for (let j = from; j < to; j++) {
      checkpoint();
      setShifted(band, pattern, values, complex(shifts[2 * j], shifts[2 * j + 1]), complex(1));
      factorBand(band);
      solveBand(band, row(spectrum, j, 2 * pattern.order));
    }
  },
);

/** Turns the right side u into the solution of the system that has the α-circulant of T in place of T. */
export function invertApproximately(p: TwoSidedParams, u: Float64Array): void {
  const { nt, alpha } = p;
  const shifts = allocateFrom(fftOfReal(timeFormula(p).column.map((weight, k) => weight * alpha ** (k / nt))));
  inReducedBasis(p, u, (L) => {
    const { order, lower } = L.pattern;
    const solve = (spectrum: Float64Array) =>
      solveFrequencies({ ...L, shifts, spectrum }, Math.floor(nt / 2) + 1, 8 * order * (lower + 2) ** 2);
    byFrequency({ nt, alpha, shift: [], slope: [] }, order, solve)(u, u);
  });
}

import { allocate } from "../../runtime/workspace";
import { row, subtractThenDot, tabulate } from "../../numerics/dense/vector";
import { spreadIndices } from "../../numerics/functions/sampling";
import { sampleField, type Field } from "../../model/solution";
import type { Exact } from "./examples";
import { dimensionOf, type RomParams } from "./parameters";
import type { Problem } from "./problem";

/** A field with more values than this keeps only some of its time levels. */
const MOST_VALUES = 1e6;

/** The Euclidean norm of the error over all interior nodes and levels. */
export function errorNorm(p: RomParams, u: Float64Array, exact: Exact): number {
  const level = allocate(u.length / p.nt);
  let squares = 0;
  for (let k = 0; k < p.nt; k++) {
    exact(((k + 1) * p.finalTime) / p.nt, level);
    squares += subtractThenDot(level, 1, row(u, k, level.length), level);
  }
  return Math.sqrt(squares);
}

/** The solution with its boundary values, and the exact one and the error where there is one. */
export function fieldsOf(p: RomParams, { example, nodes, initial }: Problem, u: Float64Array, exact?: Exact): Field[] {
  const [isPlane, size, m] = [dimensionOf(p) === 2, initial.length, p.nx - 1];
  const levels = spreadIndices(p.nt + 1, 1 + Math.ceil(MOST_VALUES / size));
  const time = { label: "t", values: levels.map((k) => (k * p.finalTime) / p.nt) };
  const space = (isPlane ? ["x", "y"] : ["x"]).map((label) => ({ label, values: nodes }));
  const field = (name: string, levelAt: (k: number) => Float64Array): Field => {
    const interiors = Array.from(levels, (level, k) => (level ? levelAt(k) : initial));
    return sampleField({ name, label: "u", time, space }, (k, i, j) => {
      if (i > 0 && i <= m && (!isPlane || (j > 0 && j <= m)))
        return interiors[k][isPlane ? (j - 1) * m + i - 1 : i - 1];
      return (example.boundary?.(nodes[i], nodes[j]) ?? 0) * (example.amplitude?.(time.values[k]) ?? 1);
    });
  };
  const computed = field("Solution", (k) => row(u, levels[k] - 1, size));
  if (!exact) return [computed];
  const truth = field("Exact", (k) => {
    const level = allocate(size);
    exact(time.values[k], level);
    return level;
  });
  const values = tabulate(truth.values.length, (k) => Math.abs(truth.values[k] - computed.values[k]));
  return [computed, truth, { name: "Error", label: "|error|", time, space, values }];
}

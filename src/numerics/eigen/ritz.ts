import type { ComplexArray } from "../complex";
import type { Operator } from "../dense";
import { normalSource } from "../random";
import { allocate, allocateFrom, checkpoint } from "../runtime/workspace";
import { combine, dot, norm, tabulate } from "../vector";
import { eigenvalues } from "./general";

/** The eigenvalues of A's projection on a Krylov space, by `count` steps of Arnoldi's method from a seeded vector. */
export function ritzValues(A: Operator, n: number, count: number): ComplexArray {
  const basis = [allocateFrom(tabulate(n, normalSource(1)))];
  combine(basis[0], [1 / norm(basis[0]), basis[0]]);
  const columns: Float64Array[] = [];
  for (let k = 0; k < count; k++) {
    const [w, h] = [allocate(n), new Float64Array(count + 1)];
    A(basis[k], w);
    const before = norm(w);
    // Twice, which keeps the basis orthogonal to working precision.
    for (const [i, v] of [...basis.entries(), ...basis.entries()]) {
      const share = dot(w, v);
      h[i] += share;
      combine(w, [1, w], [-share, v]);
    }
    columns.push(h);
    if (!((h[k + 1] = norm(w)) > 1e-12 * before)) break;
    combine(w, [1 / h[k + 1], w]);
    basis.push(w);
    checkpoint({ fraction: k / count });
  }
  const m = columns.length;
  return eigenvalues(
    tabulate(m * m, (k) => columns[k % m][Math.floor(k / m)]),
    m,
  );
}

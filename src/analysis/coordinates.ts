// A solver may work on vectors with entries that are no unknowns: padding, fixed nodes, a free constant.
import { orderOf, type LinearSystem } from "../model/system";
import type { Operator } from "../numerics/dense/matrix";
import { allocate } from "../runtime/workspace";

/** Between the true unknowns and the solver's longer vectors. Each map writes all of its output. */
export interface Coordinates {
  expand: Operator;
  restrict: Operator;
}

/** Keeps the entries at these indices. */
export function selection(indices: Int32Array): Coordinates {
  return {
    expand(x, long) {
      long.fill(0);
      indices.forEach((index, i) => (long[index] = x[i]));
    },
    restrict: (long, x) => indices.forEach((index, i) => (x[i] = long[index])),
  };
}

/** The same system on its true unknowns. The Krylov method still runs on the solver's vectors, as a fused form. */
export function restricted(
  system: LinearSystem,
  blocks: readonly number[],
  unknowns: Coordinates,
  equations = unknowns,
): LinearSystem {
  const [input, output, answer] = [0, 1, 2].map(() => allocate(orderOf(system)));
  const between =
    (from: Coordinates, operator: Operator, to: Coordinates): Operator =>
    (x, out) => {
      from.expand(x, input);
      operator(input, output);
      to.restrict(output, out);
    };
  const b = allocate(orderOf({ blocks }));
  equations.restrict(system.b, b);
  return {
    ...system,
    blocks,
    b,
    A: between(unknowns, system.A, equations),
    precondition: system.precondition && between(equations, system.precondition, unknowns),
    matrixP: undefined,
    start: undefined,
    fused(x) {
      const form = system.fused?.(answer);
      return {
        ...(form ?? system),
        finish(y) {
          form?.finish(y);
          unknowns.restrict(form ? answer : y, x);
        },
      };
    },
  };
}

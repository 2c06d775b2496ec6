import type { LinearSystem } from "../../model/system";
import { allocate } from "../../runtime/workspace";
import { newtonSystem, solveNonlinear } from "./allenCahn";
import { linearSystem } from "./linear";
import { isNonlinear, type SincParams } from "./parameters";
import { timeGrid } from "./timeGrid";

/** The solution does not depend on the method, so it is found by the most robust one. */
const ROBUST = {
  method: "nkpa",
  omega: 0.1,
  tol: 1e-10,
  maxIterations: 200,
  newtonStart: "initial-value",
  newtonTol: 1e-10,
  maxNewtonIterations: 20,
} as const;

/** For Allen–Cahn it is Newton's system at the solution Y, written for the next iterate: its right side is J·Y. */
export function system(p: SincParams): LinearSystem {
  const grid = timeGrid(p);
  if (!isNonlinear(p)) return linearSystem(p, grid);
  const { Y } = solveNonlinear({ ...p, ...ROBUST }, grid);
  const step = newtonSystem(p, grid, Y, allocate(Y.length));
  step.A(Y, step.b);
  return { ...step, label: "the Newton step at the solution" };
}

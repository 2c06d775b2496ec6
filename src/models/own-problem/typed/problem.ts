// A typed system as a problem for the engine. Where it is linear with steady coefficients, it is just K and f.
import { constantValues, equationsOf, mistakeText, uses } from "../equationsText";
import type { OwnParams } from "../parameters";
import type { Stated } from "../problem";
import { stencilOf } from "../schemes";
import type { Equations } from "../../../formats/equations/equations";
import { InputError } from "../../../formats/errors";
import { FormulaError } from "../../../formats/formula/tree";
import { combine, norm } from "../../../numerics/dense/vector";
import { allocate } from "../../../runtime/workspace";
import { addRate, writeStiffness } from "../../../spacetime/evolution/gridFunction";
import { assemble } from "./assemble";
import { realSystem } from "./components";
import { meshOf, stateOf, type Mesh } from "./mesh";
import { upwinded } from "./transport";

/** Runs `work`, and gives any fault in a formula its line and position. */
export function explained<T>(p: OwnParams, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw error instanceof FormulaError ? new InputError(mistakeText(p, error)) : error;
  }
}

const typedMesh = (p: OwnParams): Mesh =>
  meshOf(realSystem(equationsOf(p) as Equations, constantValues(p), p.scheme === "leapfrog"), p.nx);

function state(p: OwnParams): Stated {
  const equations = equationsOf(p) as Equations;
  const mesh = typedMesh(p);
  const rates = mesh.components.map(({ rate }, c) => (p.advection === "upwind" ? upwinded(rate, c, mesh.steps) : rate));
  const { rate, pattern, checkFinite } = assemble(mesh, rates, equations);
  const initial = stateOf(mesh, "initial", 0);
  const times = Array.from({ length: p.nt }, (_, n) => ((n + 1) * p.finalTime) / p.nt);
  const isSteady = equations.kind === "steady";
  if (stencilOf(p).ofStiffness.length > 1) checkFinite(initial, 0);
  for (const t of rate.isAffine && !isSteady ? times : times.slice(0, 1)) checkFinite(initial, t);
  // For the spectrum's sake, K is the Jacobian of the first Newton step, averaged over time.
  const stiffness = allocate(pattern.columns.length);
  const level = allocate(stiffness.length);
  const samples = isSteady || !uses(equations, (op) => op === "t") ? times.slice(0, 1) : times;
  for (const t of samples)
    combine(stiffness, [1, stiffness], [1 / samples.length, writeStiffness(rate, initial, t, level)]);
  const zero = allocate(mesh.size);
  const forcing = (t: number, out: Float64Array) => {
    addRate(rate, 1, zero, t, out);
    if (!Number.isFinite(norm(out))) explained(p, () => checkFinite(zero, t));
  };
  return {
    pencil: { pattern, stiffness, couplings: [] },
    mesh,
    rate: isSteady ? undefined : rate,
    data: () => ({
      initial,
      initialVelocity: explained(p, () => (p.scheme === "leapfrog" ? stateOf(mesh, "velocity", 0) : zero)),
      forcing: isSteady ? forcing : undefined,
    }),
  };
}

export const stateEquations = (p: OwnParams): Stated => explained(p, () => state(p));

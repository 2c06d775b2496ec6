// Finite element functions as values on even grids.
import { dot, row, tabulate } from "../../numerics/dense/vector";
import { gridSampler } from "../../spacetime/finiteElements/triangles";
import { uniformAxis, type Field } from "../../model/solution";
import type { Discretisation, Level } from "./discretisation";
import { isTearing, type MhdParams } from "./parameters";

/** The fields of a level on an even grid with y fastest, which cuts each square's side into `parts`. */
export function samplers({ spaces: { P1, P2, P3, velocity }, meanPressure }: Discretisation, parts: number) {
  const [linear, quadratic, both] = [gridSampler(P1, parts), gridSampler(P2, parts), velocity.components.unknowns];
  const [ux, uy] = [both.subarray(0, both.length / 2), both.subarray(both.length / 2)].map((unknowns) =>
    gridSampler(P3, parts, unknowns),
  );
  return {
    j: (level: Level) => linear(level.j),
    A: (level: Level) => linear(level.withTop),
    ux: (level: Level) => ux(level.u),
    uy: (level: Level) => uy(level.u),
    p(level: Level) {
      const mean = dot(meanPressure, level.p);
      return quadratic(level.p).map((value) => value - mean);
    },
  };
}

/** The grid of the whole plasma, and the reflection onto it in y = 0 and in x = 0 (tearing) or x = 1 (islands). */
export function mirrorOf(p: MhdParams, { mesh }: Discretisation, parts: number) {
  const [across, up, step] = [parts * mesh.columns, parts * mesh.rows, mesh.side / parts];
  const y = tabulate(2 * up + 1, (j) => (j - up) * step);
  const x = tabulate(2 * across + 1, (i) => (isTearing(p) ? i - across : i) * step);
  /** An `odd` quantity changes sign in each mirror. */
  const reflect = (quarter: Float64Array, odd = false) =>
    tabulate(x.length * y.length, (q) => {
      const i = Math.floor(q / y.length) - across,
        j = (q % y.length) - up;
      const value = quarter[(isTearing(p) ? Math.abs(i) : across - Math.abs(i)) * (up + 1) + Math.abs(j)];
      return odd && i * j < 0 ? -value : value;
    });
  return { x, y, reflect };
}

/**
 * ψ = ∫ u_x dy from the bottom, on the grid of `samplers`. Between two of its points u_x is one cubic, so Simpson's
 * rule is exact. The flow is only weakly free of divergence: what is left at the top is spread over the column.
 */
export function streamFunctions(d: Discretisation, parts: number): (level: Level) => Float64Array {
  const [fine, step] = [samplers(d, 2 * parts), d.mesh.side / parts];
  const [across, up] = [parts * d.mesh.columns + 1, parts * d.mesh.rows + 1];
  return (level) => {
    const [ux, psi] = [fine.ux(level), new Float64Array(across * up)];
    for (let i = 0; i < across; i++) {
      const column = row(psi, i, up);
      for (let j = 1, q = 2 * i * (2 * up - 1); j < up; j++, q += 2)
        column[j] = column[j - 1] + (step * (ux[q] + 4 * ux[q + 1] + ux[q + 2])) / 6;
      const drift = column[up - 1] / (up - 1);
      for (let j = 1; j < up; j++) column[j] -= j * drift;
    }
    return psi;
  };
}

/** All fields at the vertices of the computed quarter. */
export function fields(d: Discretisation, levels: Level[]): Field[] {
  const [{ columns, rows, side }, sample] = [d.mesh, samplers(d, 1)];
  const time = { label: "t", values: tabulate(levels.length, (k) => k * d.tau) };
  const space = [uniformAxis("x", 0, columns * side, columns), uniformAxis("y", 0, rows * side, rows)];
  const field = (name: string, label: string, at: (level: Level) => Float64Array): Field => {
    const values = new Float64Array(levels.length * d.sizes.j);
    levels.forEach((level, k) => values.set(at(level), k * d.sizes.j));
    return { name, label, time, space, values };
  };
  return [
    field("Current", "j", sample.j),
    field("Potential", "A", sample.A),
    field("Velocity x", "u_{x}", sample.ux),
    field("Velocity y", "u_{y}", sample.uy),
    field("Pressure", "p", sample.p),
  ];
}

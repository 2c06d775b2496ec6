// u_t = k₁u_xx + k₂u_yy + k₃u_xy + k₄u_x + k₅u_y + f(u) + g, with g chosen to make sin(x + y + t) + 2 the solution.
import type { CollocationParams } from "./parameters";

export type Coefficients = [xx: number, yy: number, xy: number, x: number, y: number];

export const exactSolution = (x: number, y: number, t: number): number => Math.sin(x + y + t) + 2;

export function coefficients(p: CollocationParams, x: number, y: number, t: number): Coefficients {
  if (p.example === "variable-coefficients") {
    return [0.5 * Math.exp(-x - 2 * y - 5 * t), Math.cos(x - y + 2 * t) * Math.exp(-x - y - 2 * t), 0.1, 0.2, -0.1];
  }
  const c = p.example === "heat" ? p.diffusion : 1;
  return [c, c, 0, 0, 0];
}

/** f(u) */
export function reaction(p: CollocationParams, u: number): number {
  return p.example === "heat" ? 0 : p.example === "allen-cahn" ? (u * (1 - u * u)) / p.allenCahnEpsilon : 20 * u;
}

/** f′(u) */
export function reactionSlope(p: CollocationParams, u: number): number {
  return p.example === "heat" ? 0 : p.example === "allen-cahn" ? (1 - 3 * u * u) / p.allenCahnEpsilon : 20;
}

/** g */
export function source(p: CollocationParams, x: number, y: number, t: number): number {
  const k = coefficients(p, x, y, t);
  const sin = Math.sin(x + y + t);
  return (1 - k[3] - k[4]) * Math.cos(x + y + t) + (k[0] + k[1] + k[2]) * sin - reaction(p, sin + 2);
}

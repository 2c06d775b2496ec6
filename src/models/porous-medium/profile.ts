import { catmullRom } from "../../numerics/functions/interpolation";
import { frontPower, similarity } from "./kernel";
import type { Equation } from "./parameters";
import { wettingFront, type March } from "./volterra";

/** y between the nodes. It is steep at z = 0 and v is not, so v is interpolated and the power applied afterwards. */
export function interpolant(equation: Equation, { v }: March): (z: number) => number {
  const [N, power] = [v.length - 1, frontPower(equation)];
  const parabola = (t: number) => v[0] + t * (v[1] - v[0]) + ((t * (t - 1)) / 2) * (v[2] - 2 * v[1] + v[0]);
  return (z) => (z > 0 ? z ** power * (N > 2 ? catmullRom(v, z * N) : parabola(z * N)) : 0);
}

/** The self-similar solution of a diffusion example. */
export interface Wave {
  /** Where the front is at a time. */
  front(t: number): number;
  /** u at the share 1 − z of the way to the front. */
  height(z: number, t: number): number;
  at(x: number, t: number): number;
}

export function waveOf(equation: Equation, solved: March): Wave {
  const [{ a, b }, y, eta] = [similarity(equation), interpolant(equation, solved), wettingFront(equation, solved)];
  const amplitude = eta ** (2 / equation.exponent);
  const front = (t: number) => eta * t ** b;
  const height = (z: number, t: number) => t ** a * amplitude * y(z);
  return { front, height, at: (x, t) => height(x ? 1 - x / front(t) : 1, t) };
}

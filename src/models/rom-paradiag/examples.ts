// The six problems u_t = ∇·(a∇u) − c·∇u + f with Dirichlet data. In one dimension y is ignored.
import { allocateFrom } from "../../runtime/workspace";
import { combine, tabulate, type Term } from "../../numerics/dense/vector";
import type { RomParams } from "./parameters";

type OfPoint<Value = number> = (x: number, y: number) => Value;

/** Writes the exact solution at the time t on the interior nodes. */
export type Exact = (t: number, out: Float64Array) => void;

export interface Example {
  /** The interval in each direction. */
  side: readonly [number, number];
  diffusivity: OfPoint;
  /** Before `velocityScale`. */
  wind?: OfPoint<[number, number]>;
  initial?: OfPoint;
  /** The source and the boundary data are these shapes times `amplitude`. */
  source?: OfPoint;
  boundary?: OfPoint;
  amplitude?(t: number): number;
  /** Given the interior nodes of one direction, and the first time that will be asked for. */
  exact?(nodes: Float64Array, earliest: number): Exact;
}

export type Physics = Pick<RomParams, "example" | "diffusion" | "velocityScale" | "decayRate" | "domain">;

const { PI, sin, cos, exp } = Math;
const LAST_TERM = 4000;
/** Terms that have decayed by this exponent are dropped. */
const NEGLIGIBLE = 40;
/** Past this Péclet number the series of the convection example cancels too badly to measure an error by. */
const LARGEST_PECLET = 40;

/** Σ shape(m, x) exp(−rate(m) t) over m = first, first + step, …, with rates that ascend. */
function series(first: number, step: number, rate: (m: number) => number, shape: (m: number, x: number) => number) {
  return (nodes: Float64Array, earliest: number): Exact => {
    const modes: Term[] = [];
    const isAlive = (index: number, decay: number) => index < 2 || decay <= NEGLIGIBLE;
    for (let m = first; m <= LAST_TERM && isAlive(modes.length, rate(m) * earliest); m += step) {
      modes.push([rate(m), allocateFrom(nodes.map((x) => shape(m, x)))]);
    }
    return (t, out) => {
      const alive = modes.filter(([decay], index) => isAlive(index, decay * t));
      combine(out, ...alive.map(([decay, mode]): Term => [exp(-decay * t), mode]));
    };
  };
}

/** The solution exp(−γt)·w(x, y), which supplies its own initial and boundary data. */
function decaying(gamma: number, w: OfPoint) {
  const amplitude = (t: number) => exp(-gamma * t);
  const exact = (nodes: Float64Array): Exact => {
    const m = nodes.length;
    const shape = allocateFrom(tabulate(m * m, (k) => w(nodes[k % m], nodes[Math.floor(k / m)])));
    return (t, out) => combine(out, [amplitude(t), shape]);
  };
  return { initial: w, boundary: w, amplitude, exact };
}

function heat1d({ diffusion }: Physics): Partial<Example> {
  const shape = (m: number, x: number) => ((8 / PI) * cos(m * (x - PI / 2))) / m ** 2;
  return {
    side: [0, PI],
    initial: (x) => 2 * Math.min(x, PI - x),
    exact: series(1, 2, (m) => diffusion * m * m, shape),
  };
}

function convection1d({ diffusion, velocityScale }: Physics): Partial<Example> {
  const P = (0.2 * velocityScale) / diffusion;
  const w = (m: number) => (m * PI) ** 2 + P ** 2 / 4;
  const steady = (x: number) => (P ? Math.expm1(P * (x - 1)) / Math.expm1(-P) : 1 - x);
  const shape = (m: number, x: number) => (m ? (-exp((P * x) / 2) * 2 * m * PI * sin(m * PI * x)) / w(m) : steady(x));
  return {
    wind: () => [0.2, 0],
    boundary: (x) => 1 - x,
    exact: P > LARGEST_PECLET ? undefined : series(0, 1, (m) => (m ? diffusion * w(m) : 0), shape),
  };
}

function heat2d({ diffusion }: Physics): Partial<Example> {
  const shape = (m: number, x: number) => (8 * sin(m * PI * x)) / (m * PI) ** 3;
  return {
    initial: (x, y) => x * (x - 1) * y * (y - 1),
    exact(nodes, earliest) {
      const factor = series(1, 2, (m) => diffusion * (m * PI) ** 2, shape)(nodes, earliest);
      const [S, m] = [allocateFrom(nodes), nodes.length];
      return (t, out) => {
        factor(t, S);
        for (let j = 0; j < m; j++) for (let i = 0; i < m; i++) out[j * m + i] = S[j] * S[i];
      };
    },
  };
}

function variableDiffusion({ diffusion }: Physics): Partial<Example> {
  const w: OfPoint = (x, y) => exp(cos(2 * PI * x) + sin(3 * PI * y));
  const diffusivity: OfPoint = (x, y) => diffusion * sin(PI * x * y);
  const source: OfPoint = (x, y) => {
    const [gx, gy] = [-2 * PI * sin(2 * PI * x), 3 * PI * cos(3 * PI * y)];
    const laplacian = gx ** 2 + gy ** 2 - PI ** 2 * (4 * cos(2 * PI * x) + 9 * sin(3 * PI * y));
    return -w(x, y) * (0.1 + diffusivity(x, y) * laplacian + diffusion * PI * cos(PI * x * y) * (y * gx + x * gy));
  };
  return { ...decaying(0.1, w), diffusivity, source };
}

function internalLayer({ diffusion, velocityScale, decayRate }: Physics): Partial<Example> {
  const s = 2 / Math.sqrt(diffusion);
  /** w = 16 x(1 − x) y(1 − y) g, where g steps from 0 to 1 across the circle of radius ¼, and its derivatives. */
  const hump = (x: number, y: number) => {
    const [X, Y, p, q] = [x * (1 - x), y * (1 - y), 1 - 2 * x, 1 - 2 * y];
    const z = s * (1 / 16 - (x - 0.5) ** 2 - (y - 0.5) ** 2);
    const [g, g1] = [0.5 + Math.atan(z) / PI, s / (PI * (1 + z * z))];
    const g2 = (-2 * s * z * g1) / (1 + z * z);
    return {
      w: 16 * X * Y * g,
      wx: 16 * Y * p * (g + X * g1),
      wy: 16 * X * q * (g + Y * g1),
      laplacian: 16 * (-2 * (X + Y) * g + 2 * g1 * (Y * p * p + X * q * q) + X * Y * (g2 * (p * p + q * q) - 4 * g1)),
    };
  };
  const source: OfPoint = (x, y) => {
    const { w, wx, wy, laplacian } = hump(x, y);
    return velocityScale * (2 * wx + 3 * wy) - decayRate * w - diffusion * laplacian;
  };
  return { ...decaying(decayRate, (x, y) => hump(x, y).w), wind: () => [2, 3], source };
}

function boundaryLayer({ domain }: Physics): Partial<Example> {
  return {
    side: [domain === "unit" ? 0 : -1, 1],
    wind: (x, y) => [2 * y * (1 - x * x), -2 * x * (1 - y * y)],
    boundary: (x) => (x === 1 ? 1 : 0),
    amplitude: (t) => -Math.expm1(-10 * t),
  };
}

const EXAMPLES = {
  "heat-1d": heat1d,
  "convection-1d": convection1d,
  "heat-2d": heat2d,
  "variable-diffusion": variableDiffusion,
  "internal-layer": internalLayer,
  "boundary-layer": boundaryLayer,
};

export const exampleOf = (p: Physics): Example => ({
  side: [0, 1],
  diffusivity: () => p.diffusion,
  ...EXAMPLES[p.example](p),
});

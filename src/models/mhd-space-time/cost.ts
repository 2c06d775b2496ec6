import type { Cost } from "../../model/model";
import { eigenSeconds } from "../../model/common";
import { affordable, denseOrder, sizesOf, squaresOf, type MhdParams } from "./parameters";

const keys = ["nx", "nt"];
const NEWTON_STEPS = 5;
const SWEEPS = { "block-triangular": 1, "block-simplified": 1.6, "block-full": 2.2, sequential: 1, none: 0.6 };

/** The entries of one level's factors under nested dissection, and the seconds to make them and to use them once. */
function levelCost(p: MhdParams) {
  const [n, width] = [sizesOf(p).u, Math.min(...squaresOf(p))];
  const entries = n * (25 + 17 * Math.log2(1 + width));
  return { n, entries, factor: n * (1e-6 + 6e-8 * width), apply: 2e-5 + 1e-9 * entries };
}

/** GMRES steps in a Newton step: more as waves outrun diffusion, and as the published scaling goes astray. */
function iterationsOf(p: MhdParams, stepping: boolean): number {
  if (p.method === "none" && !stepping) return p.maxIterations;
  const tau = p.finalTime / p.nt;
  const scaling = p.pressureScaling === "published" ? 1 + Math.abs(Math.log2(tau)) / 2.5 : 1;
  const waves = Math.min(1, tau) / Math.sqrt(p.viscosity * p.resistivity);
  const steps = (4 + 2.5 * Math.sqrt(waves) * (stepping ? 1 : p.nt ** 0.25)) * scaling * (Math.log10(p.tol) / -2);
  return Math.min(p.maxIterations, 1 + steps);
}

function newtonSeconds(p: MhdParams, stepping: boolean): number {
  const { n, factor, apply } = levelCost(p);
  const steps = Math.min(p.maxNewton, p.method === "none" && !stepping ? Infinity : NEWTON_STEPS);
  const iterations = iterationsOf(p, stepping);
  const sweeps = stepping ? 1 : SWEEPS[p.method];
  return p.nt * steps * (factor + iterations * (sweeps * apply + 5e-11 * n * iterations));
}

function solveCost(p: MhdParams): Cost {
  const [{ n, entries }, stepping] = [levelCost(p), p.method === "sequential"];
  const perLevel = 10 * entries + 8 * n * 75;
  return {
    bytes: 3e6 + n * 4000 + perLevel * (stepping ? 1 : p.nt) + 40 * n * p.nt,
    seconds:
      0.02 + 1e-5 * n + newtonSeconds(p, stepping) + (p.baseline === "off" || stepping ? 0 : newtonSeconds(p, true)),
    keys,
  };
}

export function cost(p: MhdParams, task: string): Cost {
  if (task !== "spectrum") return solveCost(p);
  const { coarse, levels } = affordable(p);
  const nt = p.linearization === "solution" ? p.nt : 1;
  const solve = solveCost({ ...coarse, method: "sequential", nt, finalTime: (p.finalTime * nt) / p.nt });
  const order = denseOrder(coarse);
  return {
    bytes: solve.bytes + 24 * order ** 2,
    seconds: solve.seconds + levels * (eigenSeconds(order, "general") + order * levelCost(coarse).apply),
    keys: ["nt"],
  };
}

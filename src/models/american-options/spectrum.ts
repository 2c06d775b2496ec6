// The spectra for the final policy. The paper proves no bound for them.
import { formatCount, roundedText } from "../../formats/numberText";
import type { Chart } from "../../model/chart";
import {
  coarseNote,
  countWhere,
  eigenvalueList,
  spectrumStats,
  type Eigenvalues,
  type Part,
  type Spectrum,
} from "../../model/spectrum";
import { abs, add, complexArray, entry, tabulateComplex } from "../../numerics/dense/complex";
import type { Operator } from "../../numerics/dense/matrix";
import { tabulate } from "../../numerics/dense/vector";
import { eigenvalues } from "../../numerics/eigen/general";
import { uniformSource } from "../../numerics/functions/random";
import { sparseToDense } from "../../numerics/sparse/matrix";
import { allocate, allocateFrom, checkpoint } from "../../runtime/workspace";
import { preconditioners, sharesOf } from "./operators";
import { DENSE_LIMIT, isHeston, isPreconditioned, isProjected, levelSize, type AmericanParams } from "./parameters";
import { keepHeld, type Policy } from "./policy";
import { discretise, type Problem } from "./problem";
import { byLevel } from "./stepping";
import { cleanPolicy } from "./system";

/** The most unknowns for which a preconditioner is applied to hundreds of unit vectors. */
const MOST_UNKNOWNS = 1e5;

/** A dense computation that has not been started, and the order of the one eigenvalue problem that costs as much. */
interface Route {
  order: number;
  values(): Eigenvalues;
}

/** M_Θ is block triangular. Its repeated blocks form Jordan chains, which would ruin a dense solve of the whole. */
function byBlocks(p: AmericanParams, { K, tau }: Problem, policy: Policy): Route {
  const n = K.pattern.order;
  const blocks = new Map<string, { held: number[]; times: number }>();
  for (const own of byLevel(policy, n, p.nt)) {
    const exercised = new Set(own);
    const block = blocks.get(own.join()) ?? { held: [...Array(n).keys()].filter((i) => !exercised.has(i)), times: 0 };
    blocks.set(own.join(), { ...block, times: block.times + 1 });
  }
  const values = () => {
    const dense = sparseToDense(K.pattern, K.values);
    const parts = [...blocks.values()].map(({ held, times }): Part => {
      const m = held.length;
      const block = tabulate(
        m * m,
        (q) => dense[held[Math.floor(q / m)] * n + held[q % m]] + (q % (m + 1) ? 0 : 1 / tau),
      );
      return [m ? eigenvalues(block, m) : complexArray(0), times];
    });
    return eigenvalueList(isProjected(p) ? parts : [...parts, [1, policy.length]]);
  };
  return { order: Math.cbrt([...blocks.values()].reduce((sum, { held }) => sum + held.length ** 3, 0)), values };
}

/** E, the matrix less its preconditioner, formed term by term so that its zero rows are exactly zero. */
function difference(p: AmericanParams, { M, payoff, tau, f }: Problem, policy: Policy): Operator {
  const [n, held] = [payoff.length, new Float64Array(f.length).fill(1)];
  keepHeld(held, policy);
  const shares = isProjected(p) ? new Float64Array(n).fill(1) : sharesOf(p, policy, n);
  const [weights, unit] = [held.map((theta, node) => theta - shares[node % n]), isProjected(p) ? 0 : 1];
  return (x, out) => {
    M(x, out);
    for (let node = 0; node < x.length; node++) out[node] = weights[node] * (out[node] - unit * x[node]);
    for (let i = 0; i < n; i++) out[i] += shares[i] * (p.alpha / tau) * x[x.length - n + i];
  };
}

/** E has few nonzero rows J. The eigenvalues are 1 plus those of E[J, :] P⁻¹[:, J], and all the others are 1. */
function byLowRank(p: AmericanParams, problem: Problem, policy: Policy): Route {
  const [E, length] = [difference(p, problem, policy), problem.f.length];
  const count = length - (isProjected(p) ? policy.length : 0);
  const [x, y] = [allocateFrom(tabulate(length, uniformSource(1))), allocate(length)];
  if (isProjected(p)) keepHeld(x, policy);
  E(x, y);
  const rows = Int32Array.from(y.keys()).filter((node) => y[node] !== 0);
  const order = rows.length;
  const values = () => {
    const inverse = preconditioners(isProjected(p) ? { ...p, method: "projected" } : p, problem)(policy) as Operator;
    const small = new Float64Array(order * order);
    rows.forEach((unit, column) => {
      checkpoint({ fraction: column / order / 2 });
      x.fill(0)[unit] = 1;
      inverse(x, y);
      E(y, x);
      for (let i = 0; i < order; i++) small[i * order + column] = x[rows[i]];
    });
    const mu = order ? eigenvalues(small, order) : complexArray(0);
    const largest = [...mu.re.keys()].sort((i, j) => abs(entry(mu, j)) - abs(entry(mu, i))).slice(0, count);
    return eigenvalueList([
      [tabulateComplex(largest.length, (k) => add(1, entry(mu, largest[k])))],
      [1, count - largest.length],
    ]);
  };
  return { order, values };
}

/** How many rows matter is known only once the policy is, so the mesh shrinks until they are few enough. */
function affordable(
  asked: AmericanParams,
  routeOf = isPreconditioned(asked) ? byLowRank : byBlocks,
  policyOf = cleanPolicy,
): { p: AmericanParams; values: Eigenvalues } {
  const shrink = (count: number, least: number) => Math.max(least, Math.floor(0.85 * count));
  for (let p = asked; ;) {
    const isLarge = levelSize(p) > DENSE_LIMIT;
    if (!isLarge && levelSize(p) * p.nt <= MOST_UNKNOWNS) {
      const problem = discretise(p);
      const route = routeOf(p, problem, policyOf(problem));
      if (route.order <= DENSE_LIMIT) return { p, values: route.values() };
    }
    const nt = isLarge || p.nt <= Math.min(10, asked.nt) ? p.nt : shrink(p.nt, 10);
    p =
      p.nt > 4 * p.nx && !isLarge && nt < p.nt ? { ...p, nt } : { ...p, nt, nx: shrink(p.nx, 6), nv: shrink(p.nv, 3) };
  }
}

const meshKeys = (p: AmericanParams): ("nt" | "nx" | "nv")[] => (isHeston(p) ? ["nt", "nx", "nv"] : ["nt", "nx"]);

export function spectrum(asked: AmericanParams): Spectrum {
  const { p, values } = affordable(asked);
  const note = coarseNote(asked, p, meshKeys(p));
  const { minAbs, maxAbs, count } = spectrumStats(values);
  const common = { values, exact: !note, centres: [1] };
  const moduli = count ? `Their moduli run from ${roundedText(minAbs)} to ${roundedText(maxAbs)}.` : "No node is held.";
  if (!isPreconditioned(p))
    return { ...common, description: `A_{Θ} for the final policy${note}`, regions: [], verdict: { text: moduli } };
  const away = countWhere(values, (z) => abs(add(z, -1)) > 1e-3);
  return {
    ...common,
    description: `${isProjected(p) ? "the projected P^{−1}A, with exact solves," : "P^{−1}A_{Θ}"} for the final policy${note}`,
    regions: [
      { kind: "disc", centre: 1, radius: p.alpha / (1 - p.alpha), name: "bound without exercise", framed: true },
    ],
    verdict: {
      text: `No bound is proved. ${formatCount(away)} of ${formatCount(count)} eigenvalues are further than 0.001 from 1. ${moduli}`,
    },
  };
}

/** The paper's Figure 3: M and its preconditioned form, on all nodes and on those that the final policy holds. */
export function projection(asked: AmericanParams, view = "whole"): Chart {
  const { p, values } = affordable(
    { ...asked, method: "projected" },
    view.endsWith("preconditioned") ? byLowRank : byBlocks,
    view.startsWith("held") ? cleanPolicy : () => new Int32Array(0),
  );
  const note = coarseNote(asked, p, meshKeys(p));
  const { re: x, im: y, multiplicity } = values;
  return {
    x: { label: note ? "Re λ, on a coarser mesh" : "Re λ" },
    y: { label: "Im λ" },
    series: [{ name: "eigenvalues", x, y, multiplicity, style: "points", colour: 0 }],
    equalAxes: true,
    caption: `The eigenvalues${note}.`,
  };
}

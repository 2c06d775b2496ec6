import { memoize } from "../../runtime/memo";
import { observedOrder } from "../../numerics/functions/order";
import { quietly } from "../../runtime/workspace";
import type { Chart, Series } from "../../model/chart";
import { roundedText } from "../../formats/numberText";
import { RULES, studySizes, type PorousParams, type RuleName } from "./parameters";
import { ROUND_OFF, endValue, errorOf, guaranteedOrder, march, type March, type Scheme } from "./volterra";

const NAMES = Object.keys(RULES) as RuleName[];

const marches = memoize((scheme: Scheme) => quietly(() => march(scheme, NAMES)), 16);

/** The order is fitted to this many of the finest grids. */
const FITTED = 3;

function theoremText(solved: March): string {
  const [order, mu] = [guaranteedOrder(solved), roundedText(solved.theoremConstant)];
  return order
    ? `Proved, for μ = ${mu} and the exact v(0): ${roundedText(order)}.`
    : `Theorem 2 needs μ < 3, and here μ = ${mu}.`;
}

function convergence({ example, timeOrder, exponent, kernelPower, start, nx }: PorousParams): Chart {
  const [equation, sizes] = [{ example, timeOrder, exponent, kernelPower }, studySizes(nx)];
  const runs = sizes.map((N) => marches({ ...equation, start, nx: N }));
  const [finest] = runs[runs.length - 1];
  const isKnown = errorOf(equation, finest) !== undefined;
  const x = isKnown ? sizes : sizes.slice(0, -1);
  const errors = NAMES.map((_, rule) =>
    x.map(
      (_, i) => errorOf(equation, runs[i][rule]) ?? Math.abs(endValue(runs[i + 1][rule]) - endValue(runs[i][rule])),
    ),
  );
  const isNoise = errors[0].slice(-FITTED).some((error) => error < ROUND_OFF * endValue(finest));
  const lines = errors.map((y, rule): Series => ({
    name: RULES[NAMES[rule]],
    x,
    y,
    style: "linePoints",
    colour: rule,
  }));
  // Each guide runs a little below its line.
  const guides = [2, 1].map((order, rule): Series => {
    const y = x.map((N) => 0.4 * errors[rule][x.length - 1] * (x[x.length - 1] / N) ** order);
    return { name: rule ? undefined : "slopes −2 and −1", x, y, style: "dashed", colour: "guide" };
  });
  const orders = errors.map((y) => (-(observedOrder(x.slice(-FITTED), y.slice(-FITTED)) ?? NaN)).toFixed(2));
  const known = example === "dirichlet" ? "error of the front" : "largest error of v";
  return {
    x: { label: "intervals N_{x}", log: true },
    y: { label: isKnown ? known : "change in y(1) on doubling", log: true },
    series: isNoise ? lines : [...lines, ...guides],
    caption: isNoise
      ? "The trapezoidal rule is exact here but for round-off, so there is no order to measure."
      : `Measured orders: ${orders.join(" and ")}. ${theoremText(finest)}`,
  };
}

export const charts = { convergence };

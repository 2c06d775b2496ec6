import { withTemporaries } from "../../runtime/workspace";
import { extent } from "../../numerics/dense/vector";
import { UNIT_KERNEL, fluxFactor, frontPower, limitValue } from "./kernel";
import { cellsOf, forEachRow, rowMoments } from "./moments";
import type { Equation, PorousParams, RuleName } from "./parameters";

export type Scheme = Equation & Pick<PorousParams, "start" | "nx">;

/**
 * The integral of row n from v_0 … v_(n−1). The trapezoidal rule pairs the cells from the right, and carries the line
 * of a pair's first cell on through its second. So v_n is not needed, and the march is explicit.
 */
export function rowSum(rule: RuleName, moments: Float64Array, v: Float64Array, n: number): number {
  let sum = 0;
  for (let c = 0; c < n; c++) {
    const slope = rule === "rectangle" ? 0 : c > 0 && (n - c) % 2 ? v[c] - v[c - 1] : v[c + 1] - v[c];
    sum += moments[2 * c] * v[c] + moments[2 * c + 1] * slope;
  }
  return sum;
}

/** The positive root of x^(m+1) = Qx + (P − Q) v₀. Newton's method falls to it from above, since x^(m+1) is convex. */
function firstStep([P, Q]: Float64Array, start: number, m: number): number {
  for (let x = Math.max(start, P ** (1 / m)); ;) {
    const next = x - (x ** (m + 1) - Q * x - (P - Q) * start) / ((m + 1) * x ** m - Q);
    if (!(next < x)) return x;
    x = next;
  }
}

export interface March {
  /** v_0 … v_N */
  v: Float64Array;
  /** ∫₀¹ y dz, by the same rule. */
  integral: number;
  /** μ of the paper's Theorem 2. */
  theoremConstant: number;
}

/** Solves for v by each of the rules. They share the moments, which are nearly all of the work. */
export function march(scheme: Scheme, rules: readonly RuleName[]): March[] {
  const { nx: N, exponent: m } = scheme;
  const [solutions, unit] = [rules.map(() => new Float64Array(N + 1)), new Float64Array(2 * N)];
  const kernelBound = withTemporaries(() => {
    rowMoments(UNIT_KERNEL, cellsOf(UNIT_KERNEL, N, frontPower(scheme)), 0, N, unit);
    return forEachRow(scheme, N, (n, moments) =>
      solutions.forEach((v, i) => {
        if (n === 1) v[0] = scheme.start === "limit" ? limitValue(scheme) : moments[0] ** (1 / m);
        const isImplicit = n === 1 && rules[i] === "trapezoidal";
        v[n] = isImplicit ? firstStep(moments, v[0], m) : rowSum(rules[i], moments, v, n) ** (1 / (m + 1));
      }),
    );
  });
  return solutions.map((v, i) => ({
    v,
    integral: rowSum(rules[i], unit, v, N),
    theoremConstant: (4 * kernelBound) / ((m + 1) * extent(v)[0] ** m),
  }));
}

export const endValue = ({ v }: March): number => v[v.length - 1];

/** η*, from the condition at the wall. */
export function wettingFront(equation: Equation, solved: March): number {
  const [m, flux] = [equation.exponent, fluxFactor(equation) * solved.integral];
  if (equation.example === "dirichlet") return endValue(solved) ** (-m / 2);
  return equation.example === "neumann" ? flux ** (-m / (m + 2)) : endValue(solved) / flux;
}

/** η* for a wet wall and β = 1, where y^m is a power series in z whose first sixty terms reach round-off. */
export function classicalFront(m: number): number {
  const p = [0, m / 2];
  for (let k = 1; k < 60; k++) {
    let sum = (k * p[k]) / 2;
    for (let i = 2, j = k; i <= k; i++, j--) sum += p[i] * p[j] * (j * (j - 1) + (i * j) / m);
    p.push((-2 * sum) / ((k + 1) * (m * k + 1)));
  }
  return p.reduce((sum, term) => sum + term) ** -0.5;
}

/** The error, where there is an exact solution to measure it by. */
export function errorOf(equation: Equation, solved: March): number | undefined {
  if (equation.example === "power-kernel") {
    const exact = limitValue(equation);
    return solved.v.reduce((largest, value) => Math.max(largest, Math.abs(value - exact)), 0);
  }
  const isClassical = equation.example === "dirichlet" && equation.timeOrder === 1;
  return isClassical ? Math.abs(wettingFront(equation, solved) - classicalFront(equation.exponent)) : undefined;
}

/** A difference below this share of v is round-off, and says nothing about the order. */
export const ROUND_OFF = 1e-14;

/** The order that the paper's Theorem 2 guarantees from the exact first value, if it applies. */
export const guaranteedOrder = ({ theoremConstant: mu }: March): number | undefined =>
  mu < 3 ? Math.min(2, 3 - mu) : undefined;

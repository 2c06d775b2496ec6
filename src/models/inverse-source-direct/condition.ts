import type { Chart } from "../../model/chart";
import type { SourceParams } from "./parameters";
import { discretise } from "./problem";
import { diagonalise } from "./timeMatrix";

const STEPS = [16, 32, 64, 128, 256, 512];

/** The estimate in the proof of Theorem 3.1: ‖V‖₁ ≤ (2c/T + 4c − 2)n and |W_jk| < (8 + 4τ(n + 2))/n, for c > 1. */
function bound(n: number, { tau, beta }: { tau: number; beta: number }): number {
  const c = beta / tau ** 2;
  return c > 1 ? ((2 * c) / (n * tau) + 4 * c - 2) * (n + 1) * (8 + 4 * tau * (n + 2)) : NaN;
}

/** The paper's Figure 1. */
export function conditionChart(p: SourceParams): Chart {
  const problemsOf = (method: SourceParams["method"]) =>
    STEPS.map((nt) => discretise({ ...p, method, nt, regularization: "auto", shift: "auto" }));
  const [shifted, plain] = (["pqbvm", "mqbvm"] as const).map(problemsOf);
  const measured = (problems: typeof plain) => problems.map((problem) => diagonalise(problem).condition);
  return {
    x: { label: "time steps N_{t}", log: true },
    y: { label: "κ_{1}(V)", log: true },
    series: [
      { name: "PQBVM, α = α*", x: STEPS, y: measured(shifted), style: "linePoints", colour: 0 },
      {
        name: "its bound, where c > 1",
        x: STEPS,
        y: shifted.map((problem, k) => bound(STEPS[k], problem)),
        style: "dashed",
        colour: 0,
      },
      { name: "MQBVM, α = 0", x: STEPS, y: measured(plain), style: "linePoints", colour: 1 },
    ],
    caption: "V has columns of unit length. The bound is proved for the paper’s own scaling of them.",
  };
}

import { REMARK, checkNotebook, counts, falls, fooled, same } from "../testing/lessons/claims";
import { START_HERE } from "./startHere";

/** The entries of the picture of a matrix, as `[block row, block column, shade]`, with shades from 0 to 1. */
function entriesOf(run) {
  const { x, values, range, fades } = run.chart("matrix").raster;
  const block = (index) => Math.floor(index / (x.length / run.p.nt));
  const shade = (value) => (fades ? Math.abs(value) / range[1] : NaN);
  return [...values].flatMap((value, k) =>
    Number.isNaN(value) ? [] : [[block(k % x.length), block(Math.floor(k / x.length)), shade(value)]],
  );
}
const cornerOf = (run) => entriesOf(run).filter(([row, column]) => column > row);
const shiftsOf = (run) => run.chart("shifts").series.at(-1);

await checkNotebook(START_HERE, {
  "You can drag … Nothing here can break: … Here is something spreading": REMARK,
  "The usual way … Press play … Each profile needs the one before it": (a) => a.p.method === "sequential",
  "Write the equations … The picture shows … tie that step to the # before": (a) =>
    Math.max(...entriesOf(a).map(([row, column]) => row - column)),
  "Add some steps. The matrix stays triangular": (a) =>
    [a, a.with({ nt: 16 })].map((run) => cornerOf(run).length === 0),
  "So nothing is gained yet": REMARK,
  "Now change the problem … That adds the entries in the top right corner": (a) => [
    cornerOf(a).length > 0,
    cornerOf(a).every(([row, column]) => row < 2 && column >= a.p.nt - 2),
  ],
  "Lower $\\alpha$ and the corner fades. … as close to $A$ as we like": (a) => {
    const shades = [1, 0.1, 1e-2, 1e-4, 1e-8].map((alpha) =>
      Math.max(0, ...cornerOf(a.with({ alpha })).map((entry) => entry[2])),
    );
    return [falls(shades), shades.at(-1) === 0];
  },
  "Why go to that trouble? … one small problem for each frequency: Every dot below is one $\\lambda_j$": (a) =>
    shiftsOf(a).x.length === a.p.nt,
  "This is parallelism in time": REMARK,
  "we use it as a preconditioner: … gather in a tight cluster": REMARK,
  "from # down to #. The stray eigenvalue near # comes home, and # iterations become #": (a) => {
    const b = a.with({ alpha: 0.01 });
    return [a.p.alpha, b.p.alpha, a.spectrum.maxAbs, b.spectrum.maxAbs < 1.02, counts(a, b)];
  },
  "Why not make $\\alpha$ tiny? … step 4 multiplies every rounding error by up to $1/\\alpha$": (a) =>
    a.result.trueResidual < (1000 * Number.EPSILON) / a.p.alpha,
  "GMRES believes that it has converged. The ring shows": fooled,
  "until the ring meets the line": (a) => a.with({ alpha: 1e-4 }).result.trueResidual < a.p.tol,
  "in one curve. Once $\\alpha$ is below about #, each further decade costs a digit": (a) => {
    const lost = (decade) => a.with({ alpha: 10 ** -decade }).logResidual;
    const first = [4, 5, 6, 7, 8, 9].find((decade) => lost(decade + 1) - lost(decade) > 2 / 3);
    return [10 ** -first, same([1, (lost(14) - lost(8)) / 6], 0.15)];
  },
  "Click a point": REMARK,
  "You now know … This example is from Riesz fractional diffusion with BDF2, … press": (a) =>
    a.p.example.startsWith("riesz"),
});

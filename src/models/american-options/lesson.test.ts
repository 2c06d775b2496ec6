import { extent } from "../../numerics/dense/vector";
import { checkLesson, counts, each, same } from "../../testing/lessons/claims";

const boundaryOf = (run) =>
  run
    .film("solution")
    .frames.at(-1)
    .series.find(({ name }) => name === "exercise boundary").x[0];

await checkLesson("american-options", {
  "The boundary moves one node in each policy iteration": (a) => {
    const { strike, sMax, nx } = a.p;
    return same([a.policyIterations, ((strike - boundaryOf(a)) * nx) / sMax], 0.15);
  },
  "intervals take # iterations and … take #, while # times the steps leave the count as it is": (a, b, c) => [
    a.policyIterations,
    b.policyIterations,
    c.p.nt / a.p.nt,
    c.policyIterations === a.policyIterations,
  ],
  "its journey: # iterations at …, # at … and # at": each("policyIterations"),
  "each with # or # GMRES steps": (...runs) => extent(runs.map((run) => run.averageIterations)),
  "Raise α … The averaged policy goes from # GMRES steps to over #, and the projection only from # to #": (a, b, c) =>
    counts(a, c, a.beside("projected"), c.beside("projected")),
  "the projection wins even at #": (a, b, c, d) => [
    d.p.alpha,
    d.p.method.startsWith("projected"),
    d.iterations < d.beside("nkpa").iterations,
  ],
  "European price. That halves the policy iterations, yet the averaged policy now needs about # times": (a) => [
    2 * a.policyIterations === a.defaults.policyIterations,
    a.iterations / a.defaults.iterations,
  ],
  "Take the interest away. … the boundary disappears": (a) => [Number.isNaN(boundaryOf(a)), a.policyIterations === 1],
  "Price a contract of your own": (a) => [a.result.converged, a.result.warnings.length === 0],
  "A warning tells you when the domain or the grid is too small": (a) =>
    [{ sMax: 140, nx: 40, nt: 10 }, { nx: 12 }].map((changes) => a.with(changes).result.warnings.length > 0),
});

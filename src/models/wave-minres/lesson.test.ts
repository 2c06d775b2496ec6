import { checkLesson, counts, falls, rises, same } from "../../testing/lessons/claims";

/** The largest value of a = (c + sin²x)(c + sin²y) on the unit square, over its least. */
const contrast = (c) => (1 + Math.sin(1) ** 2 / c) ** 2;

await checkLesson("wave-minres", {
  "Start at α = 1, … About # iterations become #, then #": counts,
  "the eigenvalues snap to $\\pm 1$": (...runs) => [
    falls(runs.map((run) => run.spectrum.maxAbs)),
    same([1, runs[2].spectrum.minAbs, runs[2].spectrum.maxAbs], 0.2),
    runs[2].spectrum.minRe < 0,
  ],
  "the history is a staircase. It takes two steps to gain": ({ result: { history } }) =>
    history.values.slice(1).map((value, k) => (k % 2 ? value < history.values[k] / 10 : value > history.values[k] / 2)),
  "With the plain circulant, … The largest eigenvalue jumps about": (...runs) => {
    const largest = runs.map((run) => run.spectrum.maxAbs);
    return [!rises(largest) && !falls(largest), !same(largest, 0.5)];
  },
  "Example 2 varies by under #%, and takes # iterations": (a) => [
    100 * (contrast(a.p.coefficientBase) - 1),
    a.iterations,
  ],
  "a poor stand-in: about #": (a, b) => b.iterations,
  "The true spectrum then follows $a$, not α": (a, b, c) => [
    same([c.spectrum.maxAbs, c.with({ alpha: 1e-6 }).spectrum.maxAbs], 0.01),
    c.with({ coefficientBase: 1 }).spectrum.maxAbs > 1.1 * c.spectrum.maxAbs,
  ],
});

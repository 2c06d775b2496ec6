import { REMARK, checkLesson, counts, falls, fooled, same } from "../../testing/lessons/claims";

await checkLesson("crank-nicolson-options", {
  "Begin at … The disc shrinks, and # iterations become #": (a, b, c, d) => [
    counts(a, d),
    falls([a, b, c, d].map((run) => run.spectrum.radius())),
  ],
  "round-off has ruined the true residual": (...runs) => fooled(runs[4]),
  "each step just flips their sign, so $w \\approx (-1)^{N_t}$": REMARK,
  "they sit on the inner rim, and with … they jump to the outer one": (odd, even) => [
    same([1 / (1 + odd.p.alpha), odd.spectrum.minAbs], 0.02),
    same([1 / (1 - even.p.alpha), even.spectrum.maxAbs], 0.02),
    even.spectrum.minAbs > 1.2 * odd.spectrum.minAbs,
  ],
  "SABR without interest has modes with $\\mu = 0$": (a) => a.p.rate === 0,
  "plain circulant is then singular, while any smaller α works": (a, b) => [
    a.result.stop === "singular",
    b.result.converged,
    b.with({ alpha: 0.9 }).result.converged,
  ],
  "on Set V. The count goes from # at $r = #$ to # at $r = #$": (a) => [
    a.with({ rate: 0 }).iterations,
    0,
    a.iterations,
    a.p.rate,
  ],
  "no α helps": (a) => [0.5, 0.1, 1e-2, 1e-4, 1e-6].map((alpha) => a.with({ alpha }).iterations >= a.iterations),
  "The true spectrum leaves the annulus": (a, b) =>
    b.spectrum.maxAbs > 1 / (1 - b.p.alpha) || b.spectrum.minAbs < 1 / (1 + b.p.alpha),
  "only as good as the mesh. … watch the error fall": (a) => a.error < a.defaults.error / 2,
});

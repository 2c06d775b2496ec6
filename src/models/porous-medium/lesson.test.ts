import { extent } from "../../numerics/dense/vector";
import { checkLesson, each, same } from "../../testing/lessons/claims";

await checkLesson("porous-medium", {
  "For β = # a power series gives the exact front. With # intervals": (...runs) => [
    runs[0].p.timeOrder,
    runs[0].p.nx,
    same(runs.map((run) => run.p.nx)),
  ],
  "the error is # by the rectangle rule, # by the trapezoidal rule, and # with": each("error"),
  "nearly all the error in Table 6 comes from $v_0$": (a, b, c) => c.error < b.error / 50,
  "Raise $m$ … The profile becomes a plug, and μ drops below #": (a, b) => [
    Math.max(a.theoremConstant, b.theoremConstant),
    [a, b].map((run) => run.mass / run.wettingFront > 0.8),
  ],
  "The factor v hardly varies at all": (a, b, c) => same(extent(c.film("profile", 1).frames[0].series[0].y), 0.03),
  "Lower β … moves out from # to #": each("wettingFront"),
  "most of the way at once, and then creeps like $t^{#}$": (a, b) => {
    const { frames, steps } = b.film("solution");
    const share = frames[1].series[0].x.at(-2) / b.wettingFront;
    return [share > 0.75, Math.log(share) / Math.log(steps.values[1])];
  },
  "Compare the # conditions": (a) => a.film("profile", 2).frames[0].series.length,
  "give the front # and the mass #, against # and #": (a) =>
    [a, a.beside("trapezoidal")].map((run) => [run.wettingFront, run.mass]),
  "the front sticks at #, because a step can wet only one more cell": (a, { wettingFront, p }) => [
    wettingFront,
    same([wettingFront, (p.nt * p.domainLength) / p.nx], 1e-12),
  ],
  "$v$ is constant and both rules are exact": (a) => [
    same([a.startValue, a.endValue], 1e-12),
    a.error < 1e-13,
    a.beside("rectangle").error < 1e-13,
  ],
  "$\\sqrt{z - s}/(1 + \\sin^2 s)$ the order is #": (a, b) => b.order,
});

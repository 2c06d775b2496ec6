import { checkLesson, each, falls, rises, same } from "../../testing/lessons/claims";

await checkLesson("inverse-source-direct", {
  "With #% noise": (...runs) => [100 * runs[0].p.noise, same(runs.map((run) => run.p.noise))],
  "from flattened over right to jagged, and the ring moves along the L-curve": (a, b, c) => [
    a.relativeError > 0.5,
    b.relativeError < 0.1,
    c.relativeError > 0.5,
    rises(each("sourceNorm")(a, b, c)),
    falls(each("misfit")(a, b, c)),
  ],
  "never turns jagged. Its error stays at #": (a) => [
    a.relativeError,
    same([a.relativeError, a.with({ regularization: 1e-10 }).relativeError], 0.01),
  ],
  "So the time step regularises too. … relative errors of #, # and #, while MQBVM stays below #": (...runs) => [
    each("relativeError")(...runs),
    Math.max(...runs.map((run) => run.beside("mqbvm").relativeError)),
  ],
  "Lower the shift … The error falls from # to #, and $V$ is no worse": (a, b) => [
    a.defaults.relativeError,
    b.relativeError,
    b.eigenvectorCondition <= a.defaults.eigenvectorCondition,
  ],
  "the condition number is #, against #": (a, b, c, d) => each("eigenvectorCondition")(c, d),
  "See the annulus": (a) => a.spectrum.verdict.holds,
  "fall below #: every eigenvalue leaves the circle, and the solver still works": (a, b) => {
    const radius = b.p.nt / b.p.finalTime;
    return [
      b.regularizationUsed * radius ** 2,
      b.spectrum.distances(radius).every((distance) => distance > radius),
      b.result.converged,
      b.relativeError < 0.2,
    ];
  },
});

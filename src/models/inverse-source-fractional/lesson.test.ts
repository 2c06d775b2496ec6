import { checkLesson, counts, each, falls, rises, same } from "../../testing/lessons/claims";

await checkLesson("inverse-source-fractional", {
  "Lower λ … from flattened over right to oscillating, with errors of about #, # and #": (...runs) => [
    each("error")(...runs),
    rises(each("sourceNorm")(...runs)),
  ],
  "the outliers move away, and # iterations become more than #": (a, b, c) => [
    counts(a, c),
    rises([a, b, c].map((run) => run.spectrum.radius())),
  ],
  "take # iterations in place of #": (a) => counts(a, a.defaults),
  "Raise the order in space … The outliers decay faster, and # iterations become #": (...runs) => [
    counts(...runs),
    falls(runs.map((run) => run.spectrum.countOf((z) => Math.abs(z.re - 1) > 0.01))),
  ],
  "Without the preconditioner, about # become about #": each((run) => run.beside("none").iterations),
  "leaves the count at #": (a, b) => [a.iterations, same(counts(a, b, a.defaults))],
  "Compute the condition number … It falls only from # to #": (a, b) => each("conditionNumber")(b, a),
  "a tiny penalty. Now the tolerance of GMRES limits the error, and the direct solve is about # times more accurate": (
    a,
  ) => [a.error / a.beside("direct").error, a.with({ tol: 1e-12 }).error < a.error / 10],
});

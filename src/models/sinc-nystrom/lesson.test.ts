import { checkLesson, counts, falls, fooled } from "../../testing/lessons/claims";

await checkLesson("sinc-nystrom", {
  "Start at … The circle shrinks, and about # iterations become #": (a, b, c, d) => [
    counts(a, d),
    falls([b, c, d].map((run) => run.spectrum.radius())),
  ],
  "needs only # to begin with": (...runs) => runs[4].iterations,
  "Go too far. With # points, … has the error about #, and … over # times that": (a, b) => [
    a.p.nt,
    b.p.nt === a.p.nt,
    a.error,
    b.error / a.error,
  ],
  "GMRES still reports success": (a, b) => fooled(b),
  "The true residual follows cond $V$": (...runs) =>
    runs.map((run) => Math.abs(Math.log10(run.residual / (Number.EPSILON * run.eigenvectorCondition))) < 2),
  "The direct solve fails outright": (a) => a.beside("direct").error > 1000 * a.error,
  "the plain mean takes about # iterations and the Kronecker weights take #": (a) => counts(a, a.beside("nkpa")),
  "Lowering ω is no substitute": (a, b) => b.iterations > 5 * a.beside("nkpa").iterations,
});

import { checkLesson, counts, each, same } from "../../testing/lessons/claims";

await checkLesson("waveform-relaxation", {
  ": #, #, # and # sweeps": counts,
  "Near the best ω the count is flat": (a, b, c) => same(counts(c, c.defaults, c.with({ omega: 1.05 })), 0.1),
  "$\\rho$ falls to # and the count stays at #": (a) => [
    a.spectrum.maxAbs,
    a.iterations,
    a.spectrum.maxAbs < a.defaults.spectrum.maxAbs,
    same(counts(a, a.defaults)),
  ],
  "Remove the inner preconditioner. The first sweep takes # GMRES steps where Strang's takes #":
    each("firstInnerIterations"),
  "Lengthen the window. Jacobi needs # sweeps, and the circulant splitting #": (a) =>
    counts(a.beside("jacobi"), a.beside("circulant-skew")),
});

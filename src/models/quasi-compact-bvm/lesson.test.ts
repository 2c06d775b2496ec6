import { REMARK, checkLesson, counts, same } from "../../testing/lessons/claims";

await checkLesson("quasi-compact-bvm", {
  "Move θ … The disc shrinks and swells again, and GMRES takes #, # and # steps": (a, b, c) => [
    b.psi < a.psi && b.psi < c.psi,
    counts(a, b, c),
  ],
  "The plain iteration is far more sensitive": (a, b) =>
    a.beside("kps-iteration").iterations / b.beside("kps-iteration").iterations > (2 * a.iterations) / b.iterations,
  "the count stays at #": (a) => [a.iterations, same(counts(a, a.defaults))],
  "it climbs to about # although the disc hardly changes": (a, b) => [
    b.iterations,
    same([b.defaults.psi, b.psi], 0.01),
  ],
  "the eigenvalues mislead": REMARK,
  "Strang's preconditioner behaves the other way round": (a, b) => {
    const [usual, inSpace, inTime] = counts(...[a.defaults, a, b].map((run) => run.beside("strang")));
    return [inSpace > 1.5 * usual, inTime <= usual];
  },
  "minimises the bound, not the count. At # steps, θ = 1 beats": (a, b) => [
    a.p.nt,
    b.p.nt === a.p.nt,
    b.psi < a.psi,
    a.iterations < b.iterations,
  ],
  "takes # iterations at … and # at": counts,
  "For even $N_t$ this scheme's $B$ vanishes at the highest frequency": (a) =>
    [14, 16].map((nt) => a.with({ nt }).iterations > 1.5 * a.with({ nt: nt + 1 }).iterations),
});

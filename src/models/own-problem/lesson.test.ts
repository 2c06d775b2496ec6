import { checkLesson, fooled, rises, same } from "../../testing/lessons/claims";

await checkLesson("own-problem", {
  "check that BDF2 is of second order": (a) => {
    const { y } = a.chart("order").series[1];
    return same([2, Math.log2(y.at(-2) / y.at(-1))], 0.05);
  },
  "Write an equation that blows up. The run says when": (a) => /blow up near t = 0\.4/.test(a.result.warnings.join()),
  "Make diffusion slow, … The cluster opens": (a, b) => b.spectrum.radius() > 10 * a.spectrum.radius(),
  "Then find α": (a, b, c) => c.with(c.chart("findAlpha").advice.params).iterations < b.iterations,
  "Turn to advection. The eigenvalues of $K$ move into the red, and parareal needs as many iterations as it has slices":
    (a) => [/gains nothing/.test(a.chart("factor").caption), a.beside("parareal").iterations === a.p.slices],
  "Push α … GMRES reports success, and the true residual says otherwise": fooled,
  "Let the solution grow. One eigenvalue after another leaves the annulus": (a) => {
    const outside = ({ spectrum, p }) => spectrum.countOf(({ re }) => re > 1 / (1 - p.alpha) || re < 1 / (1 + p.alpha));
    return rises([a.with({ reaction: "0" }), a.with({ reaction: "-1" }), a].map(outside));
  },
});

import { extent } from "../../numerics/dense/vector";
import { checkLesson, counts, each, falls, same } from "../../testing/lessons/claims";
import model from "./model";

await checkLesson("mhd-space-time", {
  "Choose the preset “Fig. 3, quick size”, and watch two islands merge": () =>
    model.presets.some(({ name, params }) => name === "Fig. 3, quick size" && params.example === "island-coalescence"),
  "the current between the islands turns blue, reversed": ({ result }) => {
    const [low, high] = extent(result.fields[0].values);
    return low < -0.2 * high;
  },
  "Take … steps. The pressure cluster slides towards zero, and # GMRES steps become #, # and #": (a, b, c) => [
    counts(a.defaults, a, b, c),
    falls([a, b, c].map((run) => run.spectrum.minAbs)),
  ],
  "the cluster comes home, and the count is #": (a, b, c, d) => [
    d.iterations,
    d.spectrum.minAbs > 5 * c.spectrum.minAbs,
  ],
  "its slowest level alone takes about as many GMRES steps as all # together": (a) => [
    a.p.nt,
    same([a.totalIterations, a.beside("sequential").result.history.values.length], 0.25),
  ],
  "Hold $\\tau = \\frac12$": each(({ p }) => p.finalTime / p.nt === 1 / 2),
  "Both take #": (a, b) => [a.iterations, same(counts(a, b))],
  "outrun diffusion: … takes # steps, and … takes #. Without the wave term that is #": counts,
  "at $\\mu = \\eta = 1$ it is not missed": (a) =>
    same(counts(...["auto", 0].map((waveScale) => a.with({ viscosity: 1, resistivity: 1, waveScale }))), 0.1),
});

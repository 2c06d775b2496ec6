import { extent } from "../../numerics/dense/vector";
import { REMARK, checkLesson, counts, each, same } from "../../testing/lessons/claims";

await checkLesson("parareal-subdiffusion", {
  "With eight slices, … The first fine runs miss the next slice's start, and then the jumps close": ({
    result: { history },
  }) => [history.values[0] > 1e-3, history.values.at(-1) < 1e-6],
  "one more slice become exact each time": (a, b) =>
    b
      .film("sweeps", 1)
      .frames.slice(0, 5)
      .map(({ series: [{ y }] }, k) => y.findIndex((gap) => gap > 1e-14) === k),
  "the error stalls at #, while against two-level stepping it keeps falling": (a, b) => [a.error, b.error < 1e-10],
  "do not lower that floor (#), but … do (#)": (a, b, c, d) => [c.error, d.error, c.error >= a.error],
  "no memory, and no floor": (...runs) => runs[4].error < 1e-10,
  "Move β … It takes #, #, #, # and # sweeps, with ρ = #, #, #, # and #": (...runs) => [
    counts(...runs),
    each("contraction")(...runs),
  ],
  "For small β every mode is stiff, and sits far down the curve's tail": (a) => {
    const [modes, curve] = a.chart("factor").series;
    return extent(modes.x)[0] > 5 * curve.x[curve.y.indexOf(extent(curve.y)[1])];
  },
  "The known solution grows to #": (a) => a.midValue,
  "it takes #, #, # and # sweeps for # slices, and the linear factor predicts nothing": (a, b, c, d) => [
    counts(a, b, c, d),
    d.p.nt,
    same(each("contraction")(a, b, c, d)),
  ],
  "the changes even grow to about # before": (...runs) => Math.max(...runs[4].result.history.values),
  "Measure the run times": REMARK,
  "include the reference run, unless the error is taken against nothing": (a, b) => [
    a.error > 0,
    b.error === undefined,
  ],
});

import { checkLesson, counts, each, falls, same } from "../../testing/lessons/claims";

await checkLesson("legendre-time-space", {
  "Start at … The iterations go #, #, #, #, #": counts,
  "Most of the gain comes from the second diagonal": (a, b) => a.iterations - b.iterations > a.iterations / 2,
  "A higher degree leaves the count alone": (a) => same(counts(a, a.defaults)),
  "raise it from # to #, because # diagonals": (a, b) => [counts(b.defaults, b), b.p.bandwidth],
  "Grade the mesh hard. Plain GMRES suffers": (a) =>
    a.beside("none").iterations > 2 * a.defaults.beside("none").iterations,
  "the steps differ by a factor of millions": ({ result }) => {
    const t = result.fields[0].time.values;
    return Math.floor(Math.log10((t.at(-1) - t.at(-2)) / t[1]) / 3) === 2;
  },
  "the preconditioned count even falls": (a) => falls(counts(a.defaults, a)),
  "what grading is for. … has the error #, and a graded one #": each("error"),
});

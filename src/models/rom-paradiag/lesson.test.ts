import { checkLesson, counts, each, same } from "../../testing/lessons/claims";

await checkLesson("rom-paradiag", {
  "Wind costs basis vectors. The mean basis has # for variable diffusion, # for heat and # for the boundary layer. Switch its wind off and about # are left":
    each("basisSize"),
  "greedy tolerance … The basis grows from # to #, and # iterations become the # of exact solves": (a, b, c) => [
    a.basisSize,
    c.basisSize,
    counts(a, c),
    same(counts(c, c.beside("exact"))),
  ],
  "Lower α … Exact solves go from # iterations to #, but the reduced basis only from # to #": (a, b, c) =>
    counts(a.beside("exact"), c.beside("exact"), a, c),
  "at every node. The basis hardly changes": (a) => same([a.defaults.basisSize, a.basisSize], 0.1),
  "each iteration carries information forward by one time step": ({ result, iterations }) => {
    const [{ values, time }] = result.fields;
    const size = values.length / time.values.length;
    const isReached = (k) => values.subarray(k * size, (k + 1) * size).some((value) => value !== 0);
    return [isReached(iterations), !isReached(iterations + 1)];
  },
});

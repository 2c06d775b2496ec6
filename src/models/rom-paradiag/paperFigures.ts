import type { PaperFigure } from "../../model/composition";
import { FREE_AXES, surfaces, vary } from "../../model/paperPanels";

const plane = { nx: 64, nt: 640 };
const quick = { settings: { nx: 24, nt: 240 } };
const ITERATIONS = [1, 2, 3, 4];
const strides = vary("residualStride", 1, 4);
const fractions = vary("sampleFraction", 1, 0.5, 0.1);

function exactAndComputed(number: number, name: string, example: string): PaperFigure {
  const isLine = example.endsWith("1d");
  return {
    number,
    title: `The exact and the computed solution, Example ${name}`,
    note: "The caption does not give the mesh.",
    settings: { example, ...(isLine ? { nx: 256, nt: 2560 } : plane) },
    panels: surfaces(["Exact", "Solution"]),
    quick: isLine ? { settings: { nx: 64, nt: 640 } } : quick,
  };
}

export default [
  {
    number: 1,
    title: "The shifted solutions and their singular values",
    settings: { ...plane, method: "multigrid" },
    panels: ITERATIONS.flatMap((k) => [
      ...["real", "imaginary"].map((part) => ({
        figure: "solutionParts",
        view: `${part}-${k}`,
        title: `Iteration ${k}, ${part} part`,
      })),
      {
        figure: "singularValues",
        title: `Iteration ${k}`,
        hide: ITERATIONS.filter((other) => other !== k).map((other) => `iteration ${other}`),
      },
    ]),
    look: FREE_AXES,
    quick,
  },
  {
    number: 2,
    title: "Estimated and true errors of the reduced basis",
    settings: plane,
    panels: [1, 2].map((k) => ({
      figure: "greedy",
      title: `Iteration ${k}`,
      across: [strides],
      compare: fractions,
      hide: [`indicator ${3 - k}`, `true ${3 - k}`],
      names: { [`indicator ${k}`]: "indicator", [`true ${k}`]: "true" },
    })),
    quick: { settings: { nx: 16, nt: 160 } },
  },
  {
    number: 3,
    title: "The shifts that are solved in full",
    settings: plane,
    panels: [1, 2].map((time) => ({
      figure: "shifts",
      time,
      title: `Iteration ${time}`,
      across: [strides],
      compare: fractions,
    })),
    quick,
  },
  exactAndComputed(4, "1a", "heat-1d"),
  exactAndComputed(5, "1b", "convection-1d"),
  exactAndComputed(6, "2a", "heat-2d"),
  exactAndComputed(7, "2b", "variable-diffusion"),
  exactAndComputed(8, "2c", "internal-layer"),
  {
    number: 9,
    title: "The solution with a boundary layer, and its contours",
    settings: { ...plane, example: "boundary-layer" },
    panels: ["surface", "contours"].map((view) => ({ figure: "solution", view })),
    quick,
  },
] satisfies PaperFigure[];

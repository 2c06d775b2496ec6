import { quietly } from "../../runtime/workspace";
import { extent, tabulate } from "../../numerics/dense/vector";
import type { Chart, Numbers, Range, Series } from "../../model/chart";
import { still, type Film, type Films } from "../../model/film";
import { roundedText } from "../../formats/numberText";
import { spreadIndices } from "../../numerics/functions/sampling";
import { sampleField, uniformAxis, type Field } from "../../model/solution";
import { lastWetNode, type GridSolution } from "./finiteDifference";
import { frontPower, kernelAt, kernelOf, limitValue, similarity } from "./kernel";
import { BOUNDARIES, RULES, isDiffusion, type Boundary, type PorousParams, type RuleName } from "./parameters";
import { interpolant, waveOf, type Wave } from "./profile";
import { march, type March } from "./volterra";

/** What a solve gives to draw, made only when it is wanted. */
export interface Pictures {
  fields(): Field[];
  films(): Films;
}

const FRAMES = 50;
/** Values of z for a curve, crowded at both ends, where the curves are steep. */
const CURVE = tabulate(97, (i) => Math.sin((i * Math.PI) / 192) ** 4);
/** More nodes than this would merge into a line. */
const MOST_MARKERS = 64;
/** The intervals of a solution that is drawn only for comparison. */
const COMPARED_INTERVALS = 100;
const GRID_COLOUR = 2;

const powerText = (power: number) => String(Number(power.toPrecision(3)));

/** A round end for an axis, so that it holds still while a slider moves a little. */
const roundedUp = (value: number) => {
  const step = 10 ** Math.floor(Math.log10(value)) / 2;
  return step * Math.ceil((1.04 * value) / step);
};
const fromZero = (top: number): Range => [-top / 40, top];

/** The solution at a time as a curve, with the dry stretch up to `end`. */
function waveCurve(wave: Wave, t: number, end: number): Pick<Series, "x" | "y"> {
  const z = CURVE.toReversed();
  return { x: [...z.map((z) => wave.front(t) * (1 - z)), end], y: [...z.map((z) => wave.height(z, t)), 0] };
}

const comparedWave = (p: PorousParams, example: Boundary): Wave => {
  const scheme = { ...p, example, nx: COMPARED_INTERVALS };
  return waveOf(scheme, quietly(() => march(scheme, ["trapezoidal"]))[0]);
};

function withNodes(curve: Series, nodes: Pick<Series, "x" | "y">): Series[] {
  return nodes.x.length > MOST_MARKERS ? [curve] : [curve, { ...nodes, style: "points", colour: curve.colour }];
}

function smoothPart(p: PorousParams, { v }: March, colour: number): Film {
  const [low, high] = extent([limitValue(p), ...extent(v)]);
  // A constant v should look constant, and not show its round-off.
  const margin = Math.max((high - low) / 10, high / 100);
  return still("Factor v", {
    x: { label: "z" },
    y: { label: "v = y / z^{p}", range: [low - margin, high + margin] },
    series: [{ name: "v at the nodes", x: v.map((_, n) => n / p.nx), y: v, style: "linePoints", colour }],
    regions: [{ kind: "horizontal", at: limitValue(p), name: "exact v(0)" }],
    caption: `What the scheme computes, once the power p = ${powerText(frontPower(p))} is divided out.`,
  });
}

/** The paper's Figure 1. */
function allWalls(p: PorousParams, own: Wave): Film {
  const examples = Object.keys(BOUNDARIES) as Boundary[];
  const waves = examples.map((example) => (example === p.example ? own : comparedWave(p, example)));
  const end = roundedUp(Math.max(...waves.map((wave) => wave.front(1))));
  const listed = (f: (wave: Wave) => number) => waves.map((wave) => f(wave).toFixed(4)).join(", ");
  return still("Walls", {
    x: { label: "η = x / t^{b}", range: [0, end] },
    y: { label: "U" },
    series: waves.map((wave, i) => ({
      name: BOUNDARIES[examples[i]],
      ...waveCurve(wave, 1, wave.front(1)),
      style: "line",
      colour: 3 + i,
    })),
    caption: `Fronts: ${listed((wave) => wave.front(1))}. At the wall: ${listed((wave) => wave.height(1, 1))}.`,
  });
}

const timeFilm = (name: string, label: string, values: Numbers, frame: (value: number, i: number) => Chart): Film => ({
  name,
  frames: Array.from(values, frame),
  steps: { label, values },
});

function wavePictures(p: PorousParams, solved: March, colour: number): Pictures {
  const wave = waveOf(p, solved);
  const [end, top] = [roundedUp(wave.front(1)), roundedUp(wave.height(1, 1))];
  const axes = (x: string, y: string) => ({
    x: { label: x, range: [0, end] as Range },
    y: { label: y, range: fromZero(top) },
  });
  const time = uniformAxis("t", 0, 1, FRAMES);
  return {
    fields() {
      const x = uniformAxis("x", 0, end, 160);
      const layout = { name: "Solution", label: "u", time: uniformAxis("t", 0, 1, 100), space: [x] };
      return [sampleField(layout, (k, i) => wave.at(x.values[i], layout.time.values[k]))];
    },
    films() {
      const z = solved.v.map((_, n) => n / p.nx);
      const nodes = { x: z.map((z) => wave.front(1) * (1 - z)), y: z.map((z) => wave.height(z, 1)) };
      const profile = still("Shape", {
        ...axes("η = x / t^{b}", "U"),
        series: withNodes({ name: "U(η)", ...waveCurve(wave, 1, end), style: "line", colour }, nodes),
        regions: [{ kind: "vertical", at: wave.front(1), name: `front η* = ${roundedText(wave.front(1), 5)}` }],
        caption: `At the front, U falls to zero like the power ${powerText(frontPower(p))} of the distance.`,
      });
      const earlier = [1e-3, 1e-2, 0.1].map((t) => waveCurve(wave, t, wave.front(t)));
      const ghosts: Series = {
        name: "t = 0.001, 0.01 and 0.1",
        x: earlier.flatMap(({ x }) => [...x, NaN]),
        y: earlier.flatMap(({ y }) => [...y, NaN]),
        style: "line",
        colour: "guide",
        faint: true,
      };
      const advance = timeFilm("Front", "t", time.values, (t) => ({
        ...axes("x", "u"),
        series: [{ name: "u(x, t)", ...waveCurve(wave, t, end), style: "line", colour }, ghosts],
        caption: `The front is at x = ${roundedText(wave.front(t))}, and advances like t^{${powerText(similarity(p).b)}}.`,
      }));
      return { profile: [profile, smoothPart(p, solved, colour), allWalls(p, wave)], solution: [advance] };
    },
  };
}

/** A test kernel has no physical time. The march in z takes its place, and the integrand that of the moisture. */
function kernelPictures(p: PorousParams, solved: March, colour: number): Pictures {
  const [kernel, y] = [kernelOf(p), interpolant(p, solved)];
  const integrand = (z: number, s: number) => kernelAt(kernel, z, s) * y(s);
  return {
    fields() {
      const [time, s] = [uniformAxis("z", 0, 1, 100), uniformAxis("s", 0, 1, 100)];
      const layout = { name: "Integrand", label: "K y", time, space: [s] };
      return [sampleField(layout, (k, i) => integrand(time.values[k], s.values[i]))];
    },
    films() {
      const z = solved.v.map((_, n) => n / p.nx);
      const profile = still("Shape", {
        x: { label: "z" },
        y: { label: "y" },
        series: withNodes({ name: "y(z)", x: CURVE, y: CURVE.map(y), style: "line", colour }, { x: z, y: z.map(y) }),
        caption: `The positive solution, which starts like z^{${powerText(frontPower(p))}}. Zero solves the equation too.`,
      });
      const range = fromZero(roundedUp(extent(CURVE.map((s) => integrand(1, s)))[1]));
      const advance = timeFilm("March", "z", uniformAxis("z", 0, 1, FRAMES).values, (z) => {
        const s = CURVE.map((share) => share * z);
        return {
          x: { label: "s", range: [0, 1] },
          y: { label: "K(z, s) y(s)", range },
          series: [{ name: "integrand", x: s, y: s.map((s) => integrand(z, s)), style: "line", colour }],
          caption: `The area under the curve is y(z)^{m+1}, which gives y = ${roundedText(y(z))}.`,
        };
      });
      return { profile: [profile, smoothPart(p, solved, colour)], solution: [advance] };
    },
  };
}

export const volterraPictures = (p: PorousParams, rule: RuleName, solved: March): Pictures =>
  (isDiffusion(p) ? wavePictures : kernelPictures)(p, solved, Object.keys(RULES).indexOf(rule));

/** Levels of the finite differences against η = x/tᵇ. Where they are accurate, they all fall on the one profile. */
function collapse(p: PorousParams, u: GridSolution, wave: Wave, end: number): Film {
  const levels = new Set([1, 1 / 4, 1 / 16].map((share) => Math.ceil(share * p.nt)));
  const series = Array.from(levels, (k, i): Series => {
    const step = p.domainLength / p.nx / (k / p.nt) ** similarity(p).b;
    const [x, y] = [tabulate(p.nx + 1, (j) => j * step), tabulate(p.nx + 1, (j) => u(k, j))];
    return { name: `t = ${roundedText(k / p.nt)}`, x, y, style: "line", colour: GRID_COLOUR + i };
  });
  return still("Shape", {
    x: { label: "η = x / t^{b}", range: [0, end] },
    y: { label: "u", range: fromZero(1.1) },
    series: [...series, { name: "U(η)", ...waveCurve(wave, 1, end), style: "dashed", colour: "ink" }],
    caption: "Against η, the exact solution is the same curve at all times.",
  });
}

/** The finite differences, beside the self-similar solution. */
export function gridPictures(p: PorousParams, u: GridSolution): Pictures {
  const x = uniformAxis("x", 0, p.domainLength, p.nx);
  return {
    fields: () => [sampleField({ name: "Solution", label: "u", time: uniformAxis("t", 0, 1, p.nt), space: [x] }, u)],
    films() {
      const [wave, levels] = [comparedWave(p, "dirichlet"), spreadIndices(p.nt + 1, FRAMES + 1)];
      const end = roundedUp(Math.max(wave.front(1), x.values[lastWetNode(p, u, p.nt)]));
      const frame = (k: number): Chart => ({
        x: { label: "x", range: [0, end] },
        y: { label: "u", range: fromZero(1.1) },
        series: [
          {
            name: "finite differences",
            x: x.values,
            y: x.values.map((_, j) => u(k, j)),
            style: "linePoints",
            colour: GRID_COLOUR,
          },
          { name: "self-similar", ...waveCurve(wave, k / p.nt, end), style: "dashed", colour: "ink" },
        ],
        caption: `The last wet node is at x = ${roundedText(x.values[lastWetNode(p, u, k)])}, and the self-similar front at ${roundedText(wave.front(k / p.nt), 4)}.`,
      });
      const times = levels.map((k) => k / p.nt);
      return {
        profile: [collapse(p, u, wave, end)],
        solution: [timeFilm("Front", "t", times, (_, i) => frame(levels[i]))],
      };
    },
  };
}

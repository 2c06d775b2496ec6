import { formatCount } from "../../formats/numberText";
import type { Series } from "../../model/chart";
import { still, type Film, type Films } from "../../model/film";
import { sampleField, uniformAxis, type Field } from "../../model/solution";
import { tabulate } from "../../numerics/dense/vector";
import { spreadIndices } from "../../numerics/functions/sampling";
import { curve, dataFilms, sourceFilms, sourcesFilm } from "../inverse/figures";
import { lCurve, type Trade } from "../inverse/lCurve";
import { penaltyOf, solveByModes, temperatures } from "./modal";
import { METHODS, dimensionOf, ruledExponent, ruledShift, type SourceParams } from "./parameters";
import { discretise, finalResponse, type Problem, type Recovered } from "./problem";

/** The lowest modes are all drawn, and as many again of the rest. */
const LOW_MODES = 200;
/** A field has at most this many levels, and fewer if they would hold more than so many values. */
const [MOST_LEVELS, MOST_VALUES] = [129, 5e5];

const NOISE_DECADES = [1, 2, 3, 4];

const colourOf = (method: string) => Object.keys(METHODS).indexOf(method);

/** The source of a variation on this run, with β and α by the rules. */
function ruledSource(p: SourceParams, change: Partial<SourceParams>): Float64Array {
  const other = { ...p, ...change, regularization: "auto" as const, shift: "auto" as const };
  return solveByModes(other, discretise(other)).source;
}

/** In one dimension, the comparisons that the paper's figures make. */
function comparisonFilms(p: SourceParams, { truth, delta }: Problem): Film[] {
  if (dimensionOf(p) === 2 || !(delta > 0)) return [];
  const methods = (Object.keys(METHODS) as SourceParams["method"][]).map((method) => {
    const source = ruledSource(p, { method, noiseExponent: ruledExponent({ ...p, method }) });
    return curve(method.toUpperCase(), source, "line", colourOf(method));
  });
  const films = [
    sourcesFilm("Methods", methods, truth, "Each method with its own rule for β, whatever the slider says."),
  ];
  if (!truth) return films;
  const levels = NOISE_DECADES.map((k) => {
    const source = ruledSource(p, { noise: 10 ** -k, noiseBound: "auto", noiseExponent: ruledExponent(p) });
    return curve(`ε = 10^{−${k}}`, source, "line", { ramp: 1 - k / NOISE_DECADES.length });
  });
  return [
    ...films,
    sourcesFilm("Noise", levels, truth, `${p.method.toUpperCase()} at four noise levels, with β by its rule.`),
  ];
}

function filterFilms(p: SourceParams, problem: Problem, response: Float64Array, coefficients: Float64Array): Film[] {
  const { modes, beta, alpha, truth, weight } = problem;
  const factors = response.map((s, k) => s / (s + penaltyOf(p, beta, alpha, modes[k])));
  const order = Uint32Array.from(modes.keys()).sort((i, j) => modes[i] - modes[j]);
  const shown = [
    ...new Set([...order.subarray(0, LOW_MODES), ...spreadIndices(order.length, LOW_MODES).map((k) => order[k])]),
  ];
  const x = { label: "wave number √κ", log: true };
  const over = (name: string, values: Float64Array, style: Series["style"], colour: Series["colour"]): Series => ({
    name,
    x: shown.map((k) => Math.sqrt(modes[k])),
    y: shown.map((k) => values[k]),
    style,
    colour,
  });
  const sizes = (values: Float64Array) => values.map((value) => weight * Math.abs(value) || NaN);
  const kept = factors.filter((factor) => factor > 0.5).length;
  const noise = truth && problem.transform(problem.data.map((value, i) => value - truth.data[i]));
  return [
    still("Factors", {
      x,
      y: { label: "s / (s + penalty)", range: [-0.04, 1.04] },
      series: [over("share of a mode that is recovered", factors, "linePoints", colourOf(p.method))],
      regions: [{ kind: "horizontal", at: 0.5 }],
      caption: `${formatCount(kept)} of ${formatCount(modes.length)} modes keep more than half. The rest are damped, with their noise.`,
    }),
    still("Coefficients", {
      x,
      y: { label: "size of the sine coefficient", log: true },
      series: [
        over("data", sizes(coefficients), "points", "ink"),
        ...(noise && p.noise ? [over("noise", sizes(noise), "line", "guide")] : []),
      ],
      caption: "The filter should close where the data sink into the noise.",
    }),
  ];
}

function lCurveFilm(p: SourceParams, problem: Problem, response: Float64Array, coefficients: Float64Array): Film {
  const { modes, weight } = problem;
  const truth = problem.truth && problem.transform(problem.truth.source);
  const followsRule = p.method === "pqbvm" && problem.alpha === ruledShift(p, problem.beta);
  const tradeAt = (beta: number): Trade => {
    const alpha = followsRule ? ruledShift(p, beta) : problem.alpha;
    let [misfit, size, error] = [0, 0, 0];
    for (let k = 0; k < modes.length; k++) {
      const penalty = penaltyOf(p, beta, alpha, modes[k]),
        f = coefficients[k] / (response[k] + penalty);
      misfit += (penalty * f) ** 2;
      size += f * f;
      if (truth) error += (f - truth[k]) ** 2;
    }
    return { misfit: weight * Math.sqrt(misfit), sourceNorm: weight * Math.sqrt(size), error: truth && error };
  };
  return still("L-curve", lCurve("β", problem.beta, [-10, 0], tradeAt));
}

export function filmsOf(p: SourceParams, problem: Problem, recovered: Recovered): Films {
  const [response, coefficients] = [finalResponse(problem, 1), problem.transform(problem.data)];
  const reconstruction = { nx: p.nx, ...problem, ...recovered, colour: colourOf(p.method) };
  return {
    solution: [...sourceFilms(reconstruction), ...comparisonFilms(p, problem)],
    filter: filterFilms(p, problem, response, coefficients),
    data: dataFilms(reconstruction),
    lCurve: [lCurveFilm(p, problem, response, coefficients)],
  };
}

/** The temperature that the recovered source leads to. */
export function temperatureField(p: SourceParams, problem: Problem, source: Float64Array): Field {
  const levels = spreadIndices(p.nt + 1, Math.min(MOST_LEVELS, 2 + Math.floor(MOST_VALUES / source.length)));
  const [u, isPlane] = [temperatures(problem, source, levels), dimensionOf(p) === 2];
  const space = (isPlane ? ["x", "y"] : ["x"]).map((label) => uniformAxis(label, 0, Math.PI, p.nx + 1));
  const time = { label: "t", values: tabulate(levels.length, (k) => levels[k] * problem.tau) };
  const isInside = (index: number) => index > 0 && index <= p.nx;
  return sampleField({ name: "Temperature", label: "u", time, space }, (k, i, j) =>
    isInside(i) && (!isPlane || isInside(j)) ? u[k * source.length + (isPlane ? (i - 1) * p.nx + j - 1 : i - 1)] : 0,
  );
}

// The shapes that the command line's JSON and the library share. Programs rely on them, so they only ever grow.
import { plainLabel } from "../formats/text";
import type { Analysis, SolveResult, SpectrumResult } from "./job";
import type { Model } from "./model";
import type { Params } from "./parameter";

export const overview = ({ id, title, summary, topics, citation }: Model) => ({ id, title, summary, topics, citation });

/** @param idle Warnings about the settings themselves. */
export function solveReport(model: string, given: Params, result: SolveResult, idle: string[] = []) {
  const params = { ...given, ...result.resolved };
  const { converged, stop, metrics, history, trueResidual, seconds } = result;
  const warnings = [...result.warnings, ...idle];
  return {
    model,
    params,
    converged,
    stop,
    metrics,
    residuals: history?.values ?? [],
    trueResidual,
    warnings,
    seconds,
    ...(result.printed && { printed: result.printed }),
  };
}

export function spectrumReport(model: string, given: Params, result: SpectrumResult, idle: string[] = []) {
  const { operator, exact, stats, verdict, seconds } = result;
  const description = `Eigenvalues of ${plainLabel(result.description)}`;
  return {
    model,
    params: { ...given, ...result.resolved },
    operator,
    exact,
    stats,
    description,
    verdict: plainLabel(verdict.text),
    inside: verdict.holds,
    warnings: [...(result.warnings ?? []), ...idle],
    seconds,
  };
}

export function analysisReport(model: string, params: Params, result: Analysis, idle: string[] = []) {
  const { unknowns, exact, norm, condition, fieldOfValues, seconds } = result;
  const points = Array.from(result.sigmaMin, (sigmaMin, k) => ({
    re: result.points.re[k],
    im: result.points.im[k],
    sigmaMin,
  }));
  const description = plainLabel(result.description);
  const warnings = [...result.warnings, ...idle];
  return { model, params, unknowns, exact, norm, condition, fieldOfValues, points, description, warnings, seconds };
}

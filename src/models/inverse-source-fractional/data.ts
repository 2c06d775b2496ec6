import { productOf } from "../../numerics/dense/matrix";
import { allocateFrom } from "../../runtime/workspace";
import { norm } from "../../numerics/dense/vector";
import { noiseDraw, type Reconstruction } from "../inverse/figures";
import { isSynthetic, type DataParams } from "../inverse/parameters";
import { measuredValues } from "../inverse/measurements";
import { finalResponse, type Problem } from "./blocks";

export type Data = Pick<Reconstruction, "data" | "points" | "truth"> & { warnings: string[] };

/** The user's final state, or that of the source x sin x by the very scheme that is inverted, with noise. */
export function dataOf(p: DataParams, problem: Problem): Data {
  const { x, toModes, toNodes } = problem;
  if (!isSynthetic(p)) {
    const { values, points, warnings } = measuredValues(p.measurements, x.length, 1);
    return { data: values, points, warnings };
  }
  const [source, response] = [x.map((node) => node * Math.sin(node)), finalResponse(problem)];
  const modes = productOf(allocateFrom(source), toModes, x.length).map((value, k) => value * response[k]);
  const clean = productOf(allocateFrom(modes), toNodes, x.length);
  const amplitude = p.noise * norm(clean);
  const data = noiseDraw(p.seed, x.length).map((xi, i) => clean[i] + amplitude * xi);
  return { data, truth: { source, data: clean }, warnings: [] };
}

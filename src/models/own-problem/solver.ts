import { matrixMarketPieces } from "../../formats/matrixMarket";
import { tabulate } from "../../numerics/dense/vector";
import { factor, pattern } from "./charts";
import { hasCoefficients, type OwnParams } from "./parameters";
import { stateProblem } from "./problem";
import { findAlpha, order } from "./studies";

export { solve } from "./solve";
export { spectrum } from "./spectrum";
export { system } from "./system";
export const charts = { factor, pattern, findAlpha, order };

const NODES = { dirichlet: "the interior nodes", neumann: "all nodes", periodic: "all nodes but those at the far end" };

function matrixText(p: OwnParams, name: "K" | "M"): string[] {
  const { pattern, stiffness, mass } = stateProblem(p).pencil;
  const nodes = hasCoefficients(p)
    ? `, on ${NODES[p.boundary]}${p.dimension === 2 ? ", with y running fastest" : ""}`
    : "";
  const values = name === "K" ? stiffness : mass;
  const steps = Int32Array.from({ length: pattern.order + 1 }, (_, i) => i);
  const matrix = values
    ? { ...pattern, values }
    : { starts: steps, columns: steps, values: tabulate(pattern.order, () => 1) };
  return [...matrixMarketPieces(matrix, `${name} in M Du + K u = f${nodes}`)];
}

export const files = { "K.mtx": (p: OwnParams) => matrixText(p, "K"), "M.mtx": (p: OwnParams) => matrixText(p, "M") };

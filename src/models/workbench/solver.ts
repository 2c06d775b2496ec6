import { solveSystem, SingularPreconditioner, unlessSingular } from "../../analysis/solve";
import { systemSpectrum } from "../../analysis/spectra";
import { type Field, type Solution } from "../../model/solution";
import { singularSpectrum, type Spectrum } from "../../model/spectrum";
import type { LinearSystem } from "../../model/system";
import { norm, tabulate } from "../../numerics/dense/vector";
import { separated } from "../../numerics/sparse/columns";
import type { WorkbenchParams } from "./model";
import { isSelfAdjoint, runOf, systemOf, unknownsOf } from "./system";

function fieldsOf({ blocks, isComplex }: LinearSystem, x: Float64Array): Field[] {
  const axis = (label: string, count: number) => ({ label, values: tabulate(count, (i) => i + 1) });
  const layout = {
    time: axis("block", blocks.length),
    space: [axis("entry", isComplex ? blocks[0] / 2 : blocks[0])],
  };
  if (!isComplex) return [{ name: "Solution", label: "x", ...layout, values: new Float64Array(x) }];
  const { values, imaginary } = separated(x);
  return [
    { name: "Real part", label: "Re x", ...layout, values },
    { name: "Imaginary part", label: "Im x", ...layout, values: imaginary },
  ];
}

function symmetryWarnings({ A, precondition, b, isComplex }: LinearSystem, { solver }: WorkbenchParams): string[] {
  if (solver !== "minres" && solver !== "cg") return [];
  return Object.entries({ A, P: precondition })
    .filter(([, operator]) => operator && !isSelfAdjoint(operator, b.length))
    .map(
      ([name]) =>
        `${name} is not ${isComplex ? "Hermitian" : "symmetric"}, which ${solver.toUpperCase()} needs. Use GMRES.`,
    );
}

export function solve(p: WorkbenchParams): Solution {
  const unknowns = unknownsOf(p);
  const solution = unlessSingular({ unknowns }, () => {
    const system = systemOf(p);
    const { x, run, outcome } = solveSystem(system);
    return {
      ...outcome,
      warnings: symmetryWarnings(system, p),
      metrics: { iterations: run?.iterations ?? 0, residual: outcome.trueResidual, solutionNorm: norm(x), unknowns },
      fields: () => fieldsOf(system, x),
    };
  });
  return { ...solution, printed: runOf(p).printed || undefined };
}

export function spectrum(p: WorkbenchParams): Spectrum {
  try {
    return systemSpectrum(systemOf({ ...p, solver: "gmres" }));
  } catch (error) {
    if (error instanceof SingularPreconditioner) return singularSpectrum(error.message);
    throw error;
  }
}

export { systemOf as system, unknownsOf as unknowns };

import { abs, mapComplex, mul, sub, type Complex } from "../../numerics/dense/complex";
import { roundedText } from "../../formats/numberText";
import { containment, eigenvalueList, type Spectrum } from "../../model/spectrum";
import { ruledShift, type SourceParams } from "./parameters";
import { discretise, resolvedRules } from "./problem";
import { characteristicRoots, eigenvalueOf } from "./timeMatrix";

const NO_MATRIX =
  "QBVM has no Laplacian in its final condition, so there is no time matrix B and nothing to diagonalise.";
const SLACK = 1e-12;

export function spectrum(p: SourceParams): Spectrum {
  const problem = discretise(p);
  const common = {
    resolved: resolvedRules(p, problem),
    exact: true,
    centres: [p.nt / p.finalTime],
    description: "the time matrix B, which are the shifts of the Poisson problems",
  };
  if (p.method === "qbvm") {
    return {
      ...common,
      description: "B, which does not exist here",
      values: eigenvalueList([]),
      regions: [],
      verdict: { text: NO_MATRIX },
    };
  }
  const { tau, alpha, beta, q } = problem;
  const values = eigenvalueList([[mapComplex(characteristicRoots(problem), (mu) => eigenvalueOf(mu, tau))]]);
  const [c, centre] = [beta / tau ** 2, 1 / tau];
  const distance = (z: Complex) => abs(sub(mul(tau, z), 1));
  const unmet = [
    !(Math.abs(alpha / ruledShift(p, beta) - 1) < SLACK) && "α = α*",
    q.some((value) => value !== 1) && "q = 1",
    !(c > 1) && `β/τ² > 1, which is ${roundedText(c, 2)}`,
  ].filter(Boolean);
  if (unmet.length > 0) {
    const { text } = containment(values, "the circle", (z) => distance(z) < 1);
    return {
      ...common,
      values,
      regions: [{ kind: "circle", centre, radius: centre, name: "|τλ − 1| = 1", framed: true }],
      verdict: { text: `${text} Lemma 3.2 does not apply: it needs ${unmet.join(" and ")}.` },
    };
  }
  const inner = (2 * c - 1) ** (-1 / (p.nt + 1));
  return {
    ...common,
    values,
    regions: [{ kind: "annulus", centre, inner: inner * centre, outer: centre, name: "Lemma 3.2", framed: true }],
    verdict: containment(
      values,
      "the annulus of Lemma 3.2",
      (z) => distance(z) > inner - SLACK && distance(z) < 1 + SLACK,
    ),
  };
}

import { describe, expect, test } from "vitest";
import { allocate } from "../../runtime/workspace";
import { createSparseLu, factorSparse } from "../../numerics/sparse/lu/factor";
import { planFronts } from "../../numerics/sparse/lu/plan";
import { solveSparse } from "../../numerics/sparse/lu/solve";
import { PATHS, expectClose, randomVector, withKernels } from "../../testing/helpers";
import { addProduct, planAssembly } from "./assembly";
import { dissect } from "./dissection";
import { addTrilinear, applyTrilinear, assembleBilinear, integrateForm } from "./forms";
import { RULE, gridSampler, lagrangeSpace, loadVector, tangentialSpace } from "./triangles";

const meshOf = (n) => ({ columns: 2 * n, rows: n, side: 1 / n });

/** Solves u − Δu = f on (0, 2) × (0, 1) with natural boundary conditions, and gives the mean error on a grid. */
function helmholtzError(n, degree) {
  const exact = (x, y) => Math.cos(Math.PI * x) * Math.cos(Math.PI * y);
  const mesh = meshOf(n);
  const space = lagrangeSpace(mesh, degree);
  const integrals = [space.value, space.dx, space.dy].map((table) => [table, table]);
  const { pattern, values } = assembleBilinear(mesh, planAssembly(space, space), integrateForm(mesh, 1, integrals));
  const plan = planFronts(pattern, dissect(mesh, space));
  const [lu, u] = [createSparseLu(plan, false), loadVector(space, (x, y) => (1 + 2 * Math.PI ** 2) * exact(x, y))];
  expect(factorSparse(plan, lu, { values })).toBe(true);
  solveSparse(lu, u);
  const up = 4 * n + 1;
  const errors = gridSampler(
    space,
    4,
  )(u).map((value, p) => value - exact(Math.floor(p / up) / (4 * n), (p % up) / (4 * n)));
  return Math.sqrt(errors.reduce((sum, error) => sum + error ** 2, 0) / errors.length);
}

test("the rule integrates every monomial up to degree 8", () => {
  for (let a = 0; a <= 8; a++) {
    for (let b = 0; a + b <= 8; b++) {
      const sum = RULE.weights.reduce((total, weight, q) => total + weight * RULE.x[q] ** a * RULE.y[q] ** b, 0);
      expect(sum * (b + 1) * (a + b + 2)).toBeCloseTo(1, 13);
    }
  }
});

test.each([1, 2, 3])("elements of degree %i converge with one order more", (degree) =>
  withKernels(() =>
    expect(Math.log2(helmholtzError(7, degree) / helmholtzError(14, degree))).toBeCloseTo(degree + 1, 0),
  ),
);

test("nested dissection fills in like n log n, far less than a band", () =>
  withKernels(() => {
    const [coarse, fine] = [12, 24].map((n) => {
      const space = lagrangeSpace(meshOf(n), 2);
      const { pattern } = planAssembly(space, space);
      return { fill: planFronts(pattern, dissect(meshOf(n), space)).fill, band: 2 * pattern.order * pattern.lower };
    });
    expect(fine.fill / coarse.fill).toBeLessThan(5.2);
    expect(fine.fill).toBeLessThan(fine.band / 4);
  }));

describe.each(PATHS)("%s", (_, inPath) => {
  test("convection by a tangential field is skew but for its divergence, assembled or not", () =>
    inPath(() => {
      const mesh = { columns: 7, rows: 5, side: 0.3 };
      const [scalar, wind] = [lagrangeSpace(mesh, 2), tangentialSpace(lagrangeSpace(mesh, 3))];
      const { value, dx, dy } = scalar;
      const form = (...integrals) => ({ tensor: integrateForm(mesh, 1, integrals), coefficient: wind });
      const convection = form([value, dx, wind.x.value], [value, dy, wind.y.value]);
      const divergence = form([value, value, wind.x.dx], [value, value, wind.y.dy]);
      const [u, v] = [randomVector(wind.count), randomVector(scalar.count, 2)];
      const [carried, compressed, assembled] = [0, 1, 2].map(() => allocate(v.length));
      applyTrilinear(convection, u, [scalar, scalar], v, carried);
      applyTrilinear(divergence, u, [scalar, scalar], v, compressed);
      // ∫ v u·∇v = −½ ∫ v² ∇·u where u·n = 0
      const withV = (w) => w.reduce((sum, entry, i) => sum + entry * v[i], 0);
      expect(withV(carried) / withV(compressed)).toBeCloseTo(-0.5, 9);

      const assembly = planAssembly(scalar, scalar);
      const values = allocate(assembly.pattern.columns.length);
      addTrilinear(assembly, values, convection, u);
      addProduct(assembled, 1, { pattern: assembly.pattern, values }, v);
      expectClose(assembled, carried, 1e-13);
    }));
});

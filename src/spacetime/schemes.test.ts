import { expect, test } from "vitest";
import { gamma } from "../numerics/functions/special";
import { sparseToDense } from "../numerics/sparse/matrix";
import { tabulate } from "../numerics/dense/vector";
import { expectClose, times } from "../testing/helpers";
import { timeMatrices } from "./boundaryValueMethod";
import { l1Formula } from "./fractional";
import { threePoint } from "./stencils";

test.each(Object.entries({ gbdf3: 3, etr4: 4, gam5: 5, tom6: 6 }))(
  "every equation of %s is exact up to degree %i",
  (name, order) => {
    const { pattern, a, b } = timeMatrices(name, 9, 0);
    for (let degree = 1; degree <= order; degree++) {
      const [values, slopes] = [
        tabulate(10, (n) => (n - 4) ** degree),
        tabulate(10, (n) => degree * (n - 4) ** (degree - 1)),
      ];
      expectClose(
        times(sparseToDense(pattern, a), values).subarray(1),
        times(sparseToDense(pattern, b), slopes).subarray(1),
        1e-14,
      );
    }
  },
);

test("the L1 formula is exact for 1 + t on a mesh graded over sixteen decades", () => {
  const mesh = tabulate(101, (n) => (n / 100) ** 8);
  const { matrix, initial } = l1Formula(mesh, 0.3);
  const t = mesh.subarray(1);
  times(matrix, t).forEach((value, n) => expect(value / (t[n] ** 0.7 / gamma(1.7))).toBeCloseTo(1, 12));
  expectClose(
    times(
      matrix,
      t.map(() => 1),
    ),
    initial,
    1e-14,
  );
});

test.each([-2, -1, 0])("three-point formulas from offset %i are exact for a parabola on any mesh", (first) => {
  const mesh = Float64Array.of(0, 0.3, 1, 1.2, 2.5);
  const apply = (derivative) =>
    threePoint(mesh, 2, derivative, first).reduce(
      (sum, [offset, weight]) => sum + weight * (mesh[2 + offset] + 1) ** 2,
      0,
    );
  expectClose([apply(1), apply(2)], [4, 2], 1e-13);
});

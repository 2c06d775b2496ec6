import { productOf } from "../../numerics/dense/matrix";
import { allocate } from "../../runtime/workspace";
import { alongAxis, axisMatrix } from "../../numerics/dense/tensor";
import { row, tabulate } from "../../numerics/dense/vector";
import { sampleField, uniformAxis, type Field } from "../../model/solution";
import { slabLength } from "./equations";
import type { March } from "./march";
import { exactSolution } from "./problem";
import { legendreAt } from "./referenceCell";

/** About this many samples along a side of the square, and along the time axis. */
const [SPACE_SAMPLES, TIME_SAMPLES] = [72, 24];

/** The polynomials themselves on an even grid, so that the error shows between the nodes too. */
export function sampledFields({ discretisation: { p, reference }, values }: March): Field[] {
  const s = p.degree + 1;
  const [perCell, perSlab] = [Math.ceil(SPACE_SAMPLES / p.nx), Math.ceil(TIME_SAMPLES / values.length)];
  const [inSpace, inTime] = [perCell, perSlab].map((intervals) => {
    const points = tabulate(intervals + 1, (i) => (2 * i) / intervals - 1);
    return axisMatrix(productOf(legendreAt(points, p.degree), reference.toCoefficients.entries, s), s);
  });
  const time = uniformAxis("t", 0, values.length * slabLength(p), values.length * perSlab);
  const space = ["x", "y"].map((label) => uniformAxis(label, 0, p.domainLength, p.nx * perCell));
  const side = space[0].values.length;
  const u = new Float64Array(time.values.length * side * side);
  const [first, second] = [0, 1].map(() => allocate(Math.max(s, inSpace.rows) ** 2 * inTime.rows));
  values.forEach((slab, k) => {
    for (let cell = 0; cell < p.nx ** 2; cell++) {
      alongAxis(inTime, s * s, 1, row(slab, cell, reference.size), first);
      alongAxis(inSpace, s, inTime.rows, first, second);
      alongAxis(inSpace, 1, inSpace.rows * inTime.rows, second, first);
      const corner = (k * perSlab * side + Math.floor(cell / p.nx) * perCell) * side + (cell % p.nx) * perCell;
      for (let i = 0, q = 0; i <= perCell; i++) {
        for (let j = 0; j <= perCell; j++) {
          for (let n = 0; n <= perSlab; n++) u[corner + (n * side + i) * side + j] = first[q++];
        }
      }
    }
  });
  const [t, x] = [time.values, space[0].values];
  const error = (k: number, i: number, j: number) => u[(k * side + i) * side + j] - exactSolution(x[i], x[j], t[k]);
  return [
    { name: "Solution", label: "u", time, space, values: u },
    sampleField({ name: "Error", label: "error", time, space }, error),
  ];
}

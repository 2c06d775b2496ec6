// Integrals of products of basis functions on a `TriangleMesh`. It has two shapes, so each integral is done twice in all.
import { multiply } from "../../numerics/dense/matrix";
import { allocate, threadLocal } from "../../runtime/workspace";
import { row } from "../../numerics/dense/vector";
import { addElements, type Assembly, type Numbering, type SparseMatrix } from "./assembly";
import { POINTS, RULE, type Table, type TriangleMesh } from "./triangles";

/** ∫ test·trial·coefficient. A bilinear form has no coefficient. */
export type Integral = readonly [test: Table, trial: Table, coefficient?: Table];

const ONE: Table = new Float64Array(2 * POINTS).fill(1);

/** factor·Σ integrals on one element: by shape, coefficient function, test function and trial function. */
export function integrateForm({ side }: TriangleMesh, factor: number, integrals: Integral[]): Float64Array {
  const [tests, trials, coefficients = 1] = integrals[0].map((table) => (table ?? ONE).length / (2 * POINTS));
  const [tensor, weighted] = [allocate(2 * coefficients * tests * trials), new Float64Array(POINTS)];
  for (const [test, trial, coefficient = ONE] of integrals) {
    for (let k = 0; k < 2 * coefficients * tests; k++) {
      const l = Math.floor(k / tests),
        shape = l < coefficients ? 0 : 1,
        m = shape * tests + (k % tests);
      let vanishes = true;
      for (let q = 0; q < POINTS; q++) {
        weighted[q] = RULE.weights[q] * coefficient[l * POINTS + q] * test[m * POINTS + q];
        if (weighted[q] !== 0) vanishes = false;
      }
      for (let n = 0; n < trials && !vanishes; n++) {
        let sum = 0;
        for (let q = 0, p = (shape * trials + n) * POINTS; q < POINTS; q++) sum += weighted[q] * trial[p + q];
        tensor[k * trials + n] += factor * side * side * sum;
      }
    }
  }
  return tensor;
}

/** The matrix of a bilinear form. The assembly may cover several copies of the mesh. */
export function assembleBilinear(mesh: TriangleMesh, assembly: Assembly, tensor: Float64Array): SparseMatrix {
  const [values, squares] = [allocate(assembly.pattern.columns.length), mesh.columns * mesh.rows];
  for (let run = 0; run * squares * assembly.size < assembly.places.length; run++)
    addElements(assembly, values, row(tensor, run % 2, assembly.size), run * squares, squares);
  return { pattern: assembly.pattern, values };
}

/** A bilinear form that depends linearly on a third finite element function, such as convection on its wind. */
export interface Trilinear {
  tensor: Float64Array;
  coefficient: Numbering;
}

/** Their element matrices fit a second-level cache. */
const ELEMENTS_AT_ONCE = 32;

/** Element matrices are (nodal values of the coefficient) × (tensor), a run of like triangles in each product. */
function forElementMatrices(
  { tensor, coefficient: { local, unknowns } }: Trilinear,
  field: Float64Array,
  elements: number,
  visit: (locals: Float64Array, first: number, count: number) => void,
): void {
  const [size, squares] = [tensor.length / (2 * local), unknowns.length / (2 * local)];
  const [nodal, locals] = threadLocal(`element matrices ${local} ${size}`, () =>
    [local, size].map((length) => allocate(ELEMENTS_AT_ONCE * length)),
  );
  for (let first = 0, count; first < elements; first += count) {
    count = Math.min(ELEMENTS_AT_ONCE, squares - (first % squares));
    for (let k = 0, p = (first % (2 * squares)) * local; k < count * local; k++, p++)
      nodal[k] = unknowns[p] < field.length ? field[unknowns[p]] : 0;
    const [a, b] = [row(nodal, 0, count * local), row(tensor, Math.floor(first / squares) % 2, local * size)];
    multiply({ a, b, c: row(locals, 0, count * size), depth: local, columns: size });
    visit(locals, first, count);
  }
}

/** Adds the matrix of a form to `values`. Prescribed values past the end of the coefficient `field` are zero. */
export function addTrilinear(assembly: Assembly, values: Float64Array, form: Trilinear, field: Float64Array): void {
  forElementMatrices(form, field, assembly.places.length / assembly.size, (locals, first, count) =>
    addElements(assembly, values, locals, first, count),
  );
}

/** out += (the matrix of a form)·x, element by element, without assembling it. */
export function applyTrilinear(
  form: Trilinear,
  field: Float64Array,
  [test, trial]: [Numbering, Numbering],
  x: Float64Array,
  out: Float64Array,
): void {
  const nodal = new Float64Array(trial.local);
  forElementMatrices(form, field, test.unknowns.length / test.local, (locals, first, count) => {
    for (let element = first, q = 0; element < first + count; element++) {
      for (let n = 0; n < nodal.length; n++) {
        const j = trial.unknowns[element * nodal.length + n];
        nodal[n] = j < x.length ? x[j] : 0;
      }
      for (let m = 0; m < test.local; m++) {
        let sum = 0;
        for (let n = 0; n < nodal.length; n++) sum += locals[q++] * nodal[n];
        const i = test.unknowns[element * test.local + m];
        if (i < test.count) out[i] += sum;
      }
    }
  });
}

// Formulas on a mesh as a `GridFunction`, and the pattern of its Jacobian.
import type { Equations } from "../../../formats/equations/equations";
import { compile } from "../../../formats/formula/compile";
import { derivative } from "../../../formats/formula/derivative";
import { FormulaError, type Node } from "../../../formats/formula/tree";
import { roundedText } from "../../../formats/numberText";
import { clear } from "../../../numerics/dense/vector";
import { firstFault } from "../../../numerics/functions/tape";
import { indicesFrom, type SparsePattern } from "../../../numerics/sparse/matrix";
import { allocate, allocateFrom, allocateIndices } from "../../../runtime/workspace";
import { addRate, pointsOf, type GridFunction } from "../../../spacetime/evolution/gridFunction";
import { centredDifferenceWeights } from "../../../spacetime/fractional";
import { Differences, type Probe } from "./differences";
import { coordinateOf, indicesOf, isDistinct, pointsOfNodes, shiftedNode, wrapped, type Mesh } from "./mesh";

/** Nodes that lie alike towards the boundary: those within `reach` of an end stand apart from the rest. */
function nodeGroups(mesh: Mesh, reach: number): number[][] {
  const groups = new Map<number, number[]>();
  for (let node = 0; node < mesh.nodes; node++) {
    if (!isDistinct(mesh, node)) continue;
    const key = indicesOf(mesh, node).reduce((sum, index, axis) => {
      const isNear = !mesh.axes[axis].periodic && Math.min(index, mesh.nx - index) <= reach;
      return sum * (mesh.nx + 2) + (isNear ? index + 1 : 0);
    }, 0);
    if (!groups.get(key)?.push(node)) groups.set(key, [node]);
  }
  return [...groups.values()];
}

/** The rows of L, as they are added. */
class ProbeRows {
  readonly starts = [0];
  readonly columns: number[] = [];
  readonly weights: number[] = [];

  constructor(private readonly mesh: Mesh) {}

  get count(): number {
    return this.starts.length - 1;
  }

  add({ component, offsets, riesz }: Probe, nodes: number[]): void {
    const { mesh } = this;
    const stencil =
      riesz && centredDifferenceWeights(riesz, mesh.nx + 1).map((weight) => -weight / mesh.steps[0] ** riesz);
    const read = (node: number, weight: number) => {
      this.columns.push(mesh.unknownAt[node * mesh.components.length + component]);
      this.weights.push(weight);
    };
    for (const node of nodes) {
      const centre = shiftedNode(mesh, node, offsets);
      if (stencil) for (let other = 1; other < mesh.nx; other++) read(other, stencil[Math.abs(other - centre)]);
      else read(centre, 1);
      this.starts.push(this.columns.length);
    }
  }
}

/** For one row of F: its partial derivatives, and the rows of L that they belong to, both less the node's place. */
interface Dependence {
  terms: { partial: number; probe: number }[];
  place: number;
}

function chainOf(size: number, rows: ProbeRows, dependences: Dependence[]) {
  const starts = allocateIndices(size + 1);
  const columns: number[] = [];
  const chain: Record<"slots" | "sources" | "weights", number[]> = { slots: [], sources: [], weights: [] };
  const slotOf = new Int32Array(size).fill(-1);
  for (let i = 0; i < size; i++) {
    slotOf[i] = columns.push(i) - 1;
    const { terms, place } = dependences[i];
    for (const { partial, probe } of terms) {
      for (let k = rows.starts[probe + place]; k < rows.starts[probe + place + 1]; k++) {
        const column = rows.columns[k];
        if (slotOf[column] < starts[i]) slotOf[column] = columns.push(column) - 1;
        chain.slots.push(slotOf[column]);
        chain.sources.push(partial + place);
        chain.weights.push(rows.weights[k]);
      }
    }
    starts[i + 1] = columns.length;
  }
  return {
    pattern: { order: size, starts, columns: indicesFrom(columns), lower: size - 1, upper: size - 1 },
    chain: {
      slots: indicesFrom(chain.slots),
      sources: indicesFrom(chain.sources),
      weights: allocateFrom(chain.weights),
    },
  };
}

export interface Assembled {
  rate: GridFunction;
  pattern: SparsePattern;
  /** Throws a `FormulaError` at the operation that makes F(u, t) not finite, if one does. */
  checkFinite(u: Float64Array, t: number): void;
}

/** @param trees One for each component. */
export function assemble(
  mesh: Mesh,
  trees: Node[],
  { spaceOrder, kind }: Pick<Equations, "spaceOrder" | "kind">,
): Assembled {
  const rows = new ProbeRows(mesh);
  const dependences = new Array<Dependence>(mesh.size);
  const groups = nodeGroups(mesh, Math.max(1, Math.ceil(spaceOrder / 2)));
  let partialCount = 0;
  const patches = groups.map((nodes) => {
    const count = nodes.length;
    const unknownAt = (node: number, c: number) => mesh.unknownAt[node * trees.length + c];
    const differences = new Differences(mesh, mesh.nx, indicesOf(mesh, nodes[0]));
    const free = [...trees.keys()].filter((c) => unknownAt(nodes[0], c) >= 0);
    const formulas = free.map((c) => differences.at(trees[c]));
    const [firstInput, firstPartial] = [rows.count, partialCount];
    for (const probe of differences.probes) rows.add(probe, nodes);
    const partials: Node[] = [];
    const outputRows = allocateIndices(free.length * count);
    formulas.forEach((formula, k) => {
      const terms = differences.probes.flatMap((_, probe) => {
        const slope = derivative(formula, `input ${probe}`);
        return slope.value === 0
          ? []
          : { partial: firstPartial + (partials.push(slope) - 1) * count, probe: firstInput + probe * count };
      });
      nodes.forEach(
        (node, place) => (dependences[(outputRows[k * count + place] = unknownAt(node, free[k]))] = { terms, place }),
      );
    });
    partialCount += partials.length * count;
    const coordinates = allocate(differences.coordinates.length * count);
    differences.coordinates.forEach(({ axis, offset }, k) =>
      nodes.forEach(
        (node, place) =>
          (coordinates[k * count + place] = coordinateOf(
            mesh,
            axis,
            wrapped(mesh, axis, indicesOf(mesh, node)[axis] + offset / 2),
          )),
      ),
    );
    return {
      count,
      coordinates,
      firstInput,
      firstPartial,
      rows: outputRows,
      values: compile(formulas),
      partials: compile(partials),
    };
  });
  const { pattern, chain } = chainOf(mesh.size, rows, dependences);
  const probes = {
    pattern: {
      order: rows.count,
      starts: indicesFrom(rows.starts),
      columns: indicesFrom(rows.columns),
      lower: 0,
      upper: 0,
    },
    weights: allocateFrom(rows.weights),
  };
  const rate = { probes, patches, chain, room: Math.max(partialCount, mesh.size), isAffine: kind !== "nonlinear" };
  const values = allocate(mesh.size);

  function checkFinite(u: Float64Array, t: number): void {
    addRate(rate, 1, u, t, clear(values));
    const row = values.findIndex((value) => !Number.isFinite(value));
    const k = row < 0 ? -1 : patches.findIndex((patch) => patch.rows.includes(row));
    if (k < 0) return;
    const { place } = dependences[row];
    const tape = patches[k].values;
    const at = tape.positions
      .subarray(Math.max(0, firstFault(tape, pointsOf(rate, u, t)(patches[k]), place)))
      .find((position) => position >= 0);
    const { x, y } = pointsOfNodes(mesh, [groups[k][place]]);
    const where = Object.entries({ x: x[0], y: y[0], t }).flatMap(([name, value]) =>
      Number.isNaN(value) ? [] : `${name} = ${roundedText(value)}`,
    );
    throw new FormulaError(`the value is not finite near ${where.join(", ")}.`, at);
  }
  return { rate, pattern, checkFinite };
}

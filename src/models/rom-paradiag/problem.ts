// Central diffusion and first-order upwinding on the interior nodes, with x fastest. K is minus the paper's L.
import { createMultigrid, type GridMatrix, type Multigrid } from "../../numerics/multigrid/hierarchy";
import { allocateFrom } from "../../runtime/workspace";
import { assembleSparse } from "../../numerics/sparse/matrix";
import { combine, row, tabulate } from "../../numerics/dense/vector";
import { expand } from "../../spacetime/separable";
import { exampleOf, type Example, type Physics } from "./examples";
import { dimensionOf, levelSize, type RomParams } from "./parameters";

export type Space = Physics & Pick<RomParams, "nx">;

export interface Problem extends GridMatrix {
  example: Example;
  /** All nodes of one direction, both ends included. */
  nodes: Float64Array;
  initial: Float64Array;
  /** The source and the boundary's share of the stencil, for unit amplitude. */
  load: Float64Array;
}

/** The weights with which the point (x, y) takes from its lower and its upper neighbour along an axis. */
export function neighbourWeights(p: Space, example: Example, axis: number, x: number, y: number): number[] {
  const h = (example.side[1] - example.side[0]) / p.nx;
  const wind = p.velocityScale * (example.wind?.(x, y)[axis] ?? 0);
  return [-1, 1].map((step) => {
    const a = axis ? example.diffusivity(x, y + (step * h) / 2) : example.diffusivity(x + (step * h) / 2, y);
    return a / h ** 2 + Math.max(-step * wind, 0) / h;
  });
}

export function discretise(p: Space): Problem {
  const [example, m, size] = [exampleOf(p), p.nx - 1, levelSize(p)];
  const [from, to] = example.side;
  const nodes = tabulate(p.nx + 1, (i) => from + (to - from) * (i / p.nx));
  const [initial, load] = [new Float64Array(size), new Float64Array(size)];
  const { pattern, values } = assembleSparse(size, 1, (node, add) => {
    const place = [(node % m) + 1, Math.floor(node / m) + 1];
    const [x, y] = place.map((i) => nodes[i]);
    initial[node] = example.initial?.(x, y) ?? 0;
    load[node] = example.source?.(x, y) ?? 0;
    for (let axis = 0; axis < dimensionOf(p); axis++) {
      neighbourWeights(p, example, axis, x, y).forEach((weight, upper) => {
        const step = upper ? 1 : -1;
        const next = place[axis] + step;
        add(node, weight);
        if (next > 0 && next < p.nx) add(node + step * m ** axis, -weight);
        else load[node] += weight * (example.boundary?.(axis ? x : nodes[next], axis ? nodes[next] : y) ?? 0);
      });
    }
  });
  return { pattern, values: values[0], example, nodes, initial: allocateFrom(initial), load };
}

export function rightSide(p: RomParams, { example, initial, load }: Problem): Float64Array {
  const tau = p.finalTime / p.nt;
  const b = expand({ amplitudes: tabulate(p.nt, (k) => example.amplitude?.((k + 1) * tau) ?? 1), shape: load });
  const first = row(b, 0, load.length);
  combine(first, [1, first], [1 / tau, initial]);
  return b;
}

/** The paper's smoothers: Gauss-Seidel in one dimension and ILU(0) in two. */
export function multigridOf(p: Space, finest: GridMatrix): Multigrid {
  const dimension = dimensionOf(p);
  return createMultigrid({
    dimension,
    intervals: p.nx,
    discretise: (nx) => (nx === p.nx ? finest : discretise({ ...p, nx })),
    smoother: dimension === 1 ? "forward" : "ilu",
    coarsest: 4,
    restriction: 2 ** -dimension,
  });
}

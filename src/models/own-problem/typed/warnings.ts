// Ways in which a typed system that is solved to the tolerance may still not be the one that the user meant.
import { largest, unscaled, type Discretisation } from "../discretisation";
import { equationsOf } from "../equationsText";
import type { OwnParams } from "../parameters";
import { pecletText, zigzag } from "../sawTooth";
import { AXES, type Equations } from "../../../formats/equations/equations";
import { derivative } from "../../../formats/formula/derivative";
import { firstUse, FormulaError, isOwnName, number, plus, rewritten, type Node } from "../../../formats/formula/tree";
import { roundedText } from "../../../formats/numberText";
import { extent, row, tabulate } from "../../../numerics/dense/vector";
import { allocate } from "../../../runtime/workspace";
import { addRate } from "../../../spacetime/evolution/gridFunction";
import { assemble } from "./assemble";
import { freeNodes, indicesOf, sampled, stateOf, type Mesh } from "./mesh";
import { transportOf } from "./transport";

const SAMPLED_LEVELS = 4;

/** The values of one formula for each component, as a function of the state. */
function evaluator(mesh: Mesh, equations: Equations, trees: Node[]) {
  const { rate } = assemble(mesh, trees, equations);
  return (u: Float64Array, t: number) => {
    const values = allocate(mesh.size);
    addRate(rate, 1, u, t, values);
    return values;
  };
}

function hasSawTooth(mesh: Mesh, axis: number, last: Float64Array): boolean {
  const count = mesh.components.length;
  const stride = axis === 0 && mesh.axes.length > 1 ? mesh.nx + 1 : 1;
  return mesh.components.some((_, c) => {
    const values = tabulate(mesh.nodes, (node) => last[mesh.unknownAt[node * count + c]] ?? NaN);
    return zigzag(values, stride, 1e-3 * Math.max(...extent(values).map(Math.abs))) >= 0;
  });
}

/** The largest cell Péclet number, and whether the flow leaves where a first-order equation has its one condition. */
function transportWarnings(
  p: OwnParams,
  equations: Equations,
  mesh: Mesh,
  { initial, stepped }: Discretisation,
): string[] {
  const last = row(stepped, p.nt - 1, mesh.size);
  return mesh.axes.flatMap(({ periodic }, axis) => {
    const transports = mesh.components.map(({ rate }, c) => transportOf(rate, c, axis));
    const speeds = transports.map(({ plain, conservative }) => plus(plain, conservative));
    if (speeds.every(({ value }) => value === 0)) return [];
    const [speedAt, diffusionAt] = [speeds, transports.map(({ diffusion }) => diffusion)].map((trees) =>
      evaluator(mesh, equations, trees),
    );
    const atStart = speedAt(initial, p.finalTime / p.nt);
    for (const [c, { name, conditions }] of mesh.components.entries()) {
      const [only, other] = conditions.filter((given) => given.axis === axis);
      const beside =
        only && !other
          ? freeNodes(mesh, c).filter((node) => indicesOf(mesh, node)[axis] === (only.side ? mesh.nx - 1 : 1))
          : [];
      if (
        beside[0] !== undefined &&
        beside.every((node) => atStart[mesh.unknownAt[node * mesh.components.length + c]] * (only.side ? -1 : 1) > 0)
      )
        return [`The condition on ${name} stands where the flow leaves. It belongs at the other end of ${AXES[axis]}.`];
    }
    if (p.advection === "upwind") return [];
    let peclet = 0;
    for (let k = 0; k <= SAMPLED_LEVELS; k++) {
      const n = Math.round((k * (p.nt - 1)) / SAMPLED_LEVELS);
      const [v, a] = [speedAt, diffusionAt].map((at) => at(row(stepped, n, mesh.size), ((n + 1) * p.finalTime) / p.nt));
      peclet = Math.max(
        peclet,
        extent(v.map((speed, i) => (speed ? Math.abs((speed * mesh.steps[axis]) / (2 * a[i])) : 0)))[1],
      );
    }
    // Without diffusion, or with no boundary, a smooth solution has nothing to fear.
    const isHarmless = (periodic || peclet === Infinity) && !hasSawTooth(mesh, axis, last);
    return peclet > 1 && !isHarmless ? [pecletText(peclet, p.nx)] : [];
  });
}

/** No source is derived here, so an exact solution is tried in the equations and against the initial state. */
function exactWarnings(p: OwnParams, mesh: Mesh, problem: Discretisation): string[] {
  if (!mesh.components.some(({ exact }) => exact)) return [];
  const gapOf = (t: number, u: Float64Array) => {
    const exact = stateOf(mesh, "exact", t, NaN);
    const size = Math.max(...extent(exact).map(Math.abs), largest(u));
    return extent(exact.map((value, k) => Math.abs(value - u[k])))[1] / (size || 1);
  };
  if (gapOf(0, unscaled(problem, problem.initial)) > 1e-6)
    return ["The initial value is not that of the exact solution, so the error will not vanish."];
  const { components } = mesh;
  if (
    p.scheme === "l1" ||
    components.some(({ exact, isVelocity, rate }) => (!exact && !isVelocity) || firstUse(rate, "riesz"))
  )
    return [];
  const solutions = components.map(
    ({ exact, name, isImaginary }) =>
      exact ??
      derivative(
        components.find((other) => `${other.name}'` === name && other.isImaginary === isImaginary)?.exact ?? number(0),
        "t",
      ),
  );
  const inserted = (tree: Node) =>
    rewritten(tree, ({ op }) => (isOwnName(op) ? solutions[Number(op.slice(1))] : undefined));
  const times = [0.37 * p.finalTime, p.finalTime];
  const differ = (trees: Node[], nodes: number[], scale: number) => {
    const [a, b] = trees.map((tree) => sampled(mesh, tree, nodes, times));
    return largest(a.map((value, k) => value - b[k])) > 1e-3 * Math.max(largest(a), largest(b), scale);
  };
  const everywhere = [...Array(mesh.nodes).keys()];
  for (const [c, { name, rate, conditions }] of components.entries()) {
    const nodes = freeNodes(mesh, c).filter((_, k, all) => k % Math.ceil(all.length / 97) === 0);
    const size = largest(sampled(mesh, solutions[c], nodes, times));
    const change = derivative(solutions[c], "t");
    const subject = `The exact solution of ${name.replace("'", "")}`;
    if (
      differ(
        [p.scheme === "leapfrog" ? derivative(change, "t") : change, inserted(rate)],
        nodes,
        (1e-3 * size) / p.finalTime,
      )
    )
      return [
        `${subject} does not satisfy its equation, so the error will not vanish. No source is derived from it: add one to the right side.`,
      ];
    for (const [axis, { from, to, periodic }] of mesh.axes.entries()) {
      const end = (side: number) => everywhere.filter((node) => indicesOf(mesh, node)[axis] === side * mesh.nx);
      const normal = (order: number): Node => (order ? derivative(normal(order - 1), AXES[axis]) : solutions[c]);
      const jumps = (order: number) => {
        const [a, b] = [0, 1].map((side) => sampled(mesh, normal(order), end(side), times));
        return largest(a.map((value, k) => value - b[k])) > 0.01 * size * (10 / (to - from)) ** order;
      };
      if (periodic && [0, 1].some(jumps)) return [`${subject} is not periodic, so the error will not vanish.`];
      const broken = conditions.find(
        (given) =>
          given.axis === axis &&
          differ([normal(given.order), inserted(given.value)], end(given.side), size / (to - from) ** given.order),
      );
      if (broken)
        return [
          `${subject} does not meet the condition at ${AXES[axis]} = ${roundedText(broken.side ? to : from)}, so the error will not vanish.`,
        ];
    }
  }
  return [];
}

export function typedWarnings(p: OwnParams, mesh: Mesh, problem: Discretisation): string[] {
  const checks = [
    () => exactWarnings(p, mesh, problem),
    () => [...new Set(transportWarnings(p, equationsOf(p) as Equations, mesh, problem))],
  ];
  return checks.flatMap((check) => {
    try {
      return check();
    } catch (error) {
      // A formula that is singular somewhere cannot be judged.
      if (error instanceof FormulaError) return [];
      throw error;
    }
  });
}

import { gaussLegendre, gaussRule } from "../../numerics/functions/quadrature";
import { gamma } from "../../numerics/functions/special";
import { OPERATIONS } from "../../numerics/functions/tape";
import { checkpoint } from "../../runtime/workspace";
import { derivative } from "./derivative";
import { FormulaError, visitor, type Node } from "./tree";

/** Points are taken this many at a time, so that a long formula needs little memory. */
const BLOCK = 512;

export interface Points {
  x: Float64Array;
  y: Float64Array;
}

/**
 * The Caputo derivative of order γ at t = 1, as weights on u and on u′. On [½, 1] it is Gauss's rule for the kernel.
 * On [0, ½] it is integrated by parts and graded towards 0, where u may behave like a fractional power.
 */
function caputoRule(order: number) {
  const [power, scale] = [1 - 2 * order, 1 / gamma(1 - order)];
  const recurrence = (k: number) => (k + power * (k % 2)) ** 2 / ((2 * k + power - 1) * (2 * k + power + 1));
  const [late, early] = [gaussRule(48, recurrence, 2 / (power + 1)), gaussLegendre(40)];
  const ofSlope = [...late.nodes].map((x, k) => [1 - x ** 2 / 2, scale * 2 ** order * late.weights[k]]).slice(24);
  const ofValue = [...early.nodes].map((x, k) => {
    const z = (x + 1) / 2;
    return [z ** 4 / 2, -scale * order * (1 - z ** 4 / 2) ** (-order - 1) * z ** 3 * early.weights[k]];
  });
  ofValue.push([0.5, scale * 2 ** order]);
  ofValue.push([0, -ofValue.reduce((sum, [, weight]) => sum + weight, 0)]);
  return { ofValue, ofSlope };
}

interface Step {
  node: Node;
  args: Step[];
  /** One value for each point, or a single one where it does not depend on the place. */
  values: Float64Array;
  inSpace: boolean;
  inTime: boolean;
  compute(t: number): void;
}

/** A formula as a list of steps, in which equal parts occur once and what does not depend on t is not repeated. */
class Program {
  private readonly steps = new Map<string, Step>();
  private readonly inner: Program[] = [];
  private readonly result: Step;
  private points: Points = { x: new Float64Array(), y: new Float64Array() };

  constructor(
    tree: Node,
    private readonly timeOrder: number,
  ) {
    const numbers = new Map<Step, number>();
    this.result = visitor<Step>((node, self) => {
      const args = node.args.map(self);
      const key = [node.op, node.value, ...args.map((arg) => numbers.get(arg))].join();
      const step = this.steps.get(key) ?? this.stepOf(node, args);
      this.steps.set(key, step);
      numbers.set(step, numbers.get(step) ?? numbers.size);
      return step;
    })(tree);
  }

  moveTo(points: Points): void {
    this.points = points;
    for (const program of this.inner) program.moveTo(points);
    for (const step of this.steps.values()) if (!step.inTime) step.compute(NaN);
  }

  /** out += factor × the values at time t. */
  add(out: Float64Array, factor: number, t: number): void {
    for (const step of this.steps.values()) if (step.inTime) step.compute(t);
    const { values, inSpace } = this.result;
    for (let i = 0; i < out.length; i++) out[i] += factor * values[inSpace ? i : 0];
  }

  /** Follows a value that is not finite down to the operation that made it. */
  culprit(point: number): Node {
    const isFaulty = ({ values, inSpace }: Step) => !Number.isFinite(values[inSpace ? point : 0]);
    let step = this.result;
    for (let cause; (cause = step.args.find(isFaulty));) step = cause;
    return step.node;
  }

  private stepOf(node: Node, args: Step[]): Step {
    const { op, value } = node;
    const inSpace = op === "x" || op === "y" || args.some((arg) => arg.inSpace);
    const inTime = op === "t" || op === "caputo" || args.some((arg) => arg.inTime);
    const values = new Float64Array(inSpace ? BLOCK : 1);
    const step = { node, args, values, inSpace, inTime };
    if (op === "x" || op === "y") return { ...step, compute: () => values.set(this.points[op]) };
    if (op === "t" || op === "number") return { ...step, compute: (t) => (values[0] = value ?? t) };
    if (op === "caputo") return { ...step, compute: this.caputo(node.args[0], values) };
    const [a = step, b = a] = args;
    const [operation, strideA, strideB] = [OPERATIONS[op], Number(a.inSpace), Number(b.inSpace)];
    const compute = () => {
      const count = inSpace ? this.points.x.length : 1;
      if (op === "*") for (let i = 0; i < count; i++) values[i] = a.values[i * strideA] * b.values[i * strideB];
      else for (let i = 0; i < count; i++) values[i] = operation(a.values[i * strideA], b.values[i * strideB]);
    };
    return { ...step, compute };
  }

  private caputo(u: Node, values: Float64Array): Step["compute"] {
    const [value, slope] = [u, derivative(u, "t")].map((tree) => new Program(tree, this.timeOrder));
    const { ofValue, ofSlope } = caputoRule(this.timeOrder);
    this.inner.push(value, slope);
    return (t) => {
      const out = values.fill(0).subarray(0, this.points.x.length);
      if (t === 0) return;
      for (const [s, weight] of ofValue) value.add(out, weight * t ** -this.timeOrder, s * t);
      for (const [s, weight] of ofSlope) slope.add(out, weight * t ** (1 - this.timeOrder), s * t);
    };
  }
}

/**
 * Adds a formula's values to `out`, time after time. Throws a `FormulaError` at the first that is not finite.
 * @param timeOrder The order of `caputo`.
 */
export function addValues(
  out: Float64Array,
  tree: Node,
  { x, y }: Points,
  times: ArrayLike<number>,
  timeOrder: number,
) {
  const program = new Program(tree, timeOrder);
  for (let start = 0; start < x.length; start += BLOCK) {
    const end = Math.min(start + BLOCK, x.length);
    program.moveTo({ x: x.subarray(start, end), y: y.subarray(start, end) });
    for (let k = 0; k < times.length; k++) {
      const level = out.subarray(k * x.length + start, k * x.length + end);
      program.add(level, 1, times[k]);
      let i = 0;
      while (i < level.length && Number.isFinite(level[i])) i++;
      if (i === level.length) continue;
      const place = Object.entries({ x: x[start + i], y: y[start + i], t: times[k] }).filter(
        ([, at]) => !Number.isNaN(at),
      );
      const where = place.map(([name, at]) => `${name} = ${Number(at.toPrecision(4))}`).join(", ");
      throw new FormulaError(`the value is not finite at ${where}.`, program.culprit(i).at);
    }
    checkpoint();
  }
}

import { OPCODES, OPERATIONS, type Tape } from "../../numerics/functions/tape";
import { indicesFrom } from "../../numerics/sparse/matrix";
import { allocateFrom } from "../../runtime/workspace";
import { visitor, type Node } from "./tree";

/** Whole powers up to this one are multiplied out. */
const LARGEST_PRODUCT = 8;

/**
 * Formulas as one tape, in which equal parts occur once and constant ones are folded. Their leaves are numbers, `t`,
 * `input 0`, `input 1`, … and `coordinate 0`, …. `positions` says where each instruction was typed.
 */
export function compile(trees: Node[]): Tape & { positions: Int32Array } {
  const code: number[] = [];
  const constants: number[] = [];
  const positions: number[] = [];
  const known = new Map<string, number>();
  const values = new Map<number, number>();

  function emit(op: string, a: number, b: number, at = -1): number {
    const key = `${op} ${a} ${b}`;
    if (!known.has(key)) {
      code.push(OPCODES.indexOf(op), op === "number" ? constants.push(a) - 1 : a, b);
      known.set(key, positions.push(at) - 1);
      if (op === "number") values.set(positions.length - 1, a);
    }
    return known.get(key) as number;
  }

  function operation(op: string, a: number, b: number, at?: number): number {
    const [x, y] = [a, b].map((k) => values.get(k));
    if (x !== undefined && y !== undefined) return emit("number", OPERATIONS[op](x, y), 0, at);
    if (op === "neg") return emit("*", emit("number", -1, 0), a, at);
    if (op !== "^" || !y || !Number.isInteger(y) || y < 1 || y > LARGEST_PRODUCT) return emit(op, a, b, at);
    let power = a;
    for (let k = 1; k < y; k++) power = emit("*", power, a, at);
    return power;
  }

  const instructionOf = visitor<number>(({ op, args, value, at }, self) => {
    const [a, b = a] = args.map(self);
    if (args.length > 0) return operation(op, a, b, at);
    if (op === "number" || op === "pi" || op === "e") return emit("number", value ?? OPERATIONS[op](0, 0), 0);
    const [kind, index = 0] = op.split(" ");
    return emit(kind, Number(index), 0);
  });
  const outputs = indicesFrom(trees.map(instructionOf));
  return { code: indicesFrom(code), constants: allocateFrom(constants), outputs, positions: indicesFrom(positions) };
}

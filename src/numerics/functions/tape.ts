// Pointwise formulas as plain data, which any thread can run. Nothing is ever turned into code.
import { gamma, normalCdf } from "./special";

// prettier-ignore
export const OPERATIONS: Record<string, (a: number, b: number) => number> = {
  pi: () => Math.PI, e: () => Math.E,
  "+": (a, b) => a + b, "-": (a, b) => a - b, "*": (a, b) => a * b, "/": (a, b) => a / b, "^": (a, b) => a ** b,
  "<": (a, b) => +(a < b), "<=": (a, b) => +(a <= b), ">": (a, b) => +(a > b), ">=": (a, b) => +(a >= b),
  neg: (a) => -a, sin: Math.sin, cos: Math.cos, tan: Math.tan, sinh: Math.sinh, cosh: Math.cosh, tanh: Math.tanh,
  sech: (a) => 1 / Math.cosh(a), asin: Math.asin, acos: Math.acos, atan: Math.atan, exp: Math.exp, log: Math.log,
  log10: Math.log10, log2: Math.log2, sqrt: Math.sqrt, abs: Math.abs, sign: Math.sign, floor: Math.floor,
  step: (a) => (1 + Math.sign(a)) / 2, erf: (a) => 2 * normalCdf(Math.SQRT2 * a) - 1, gamma,
  hypot: Math.hypot, atan2: Math.atan2, min: Math.min, max: Math.max, mod: (a, b) => a - b * Math.floor(a / b),
};

/** The first few are run by loops of their own, in this order. */
export const OPCODES = [
  ...new Set(["number", "t", "input", "coordinate", "+", "-", "*", "/", ...Object.keys(OPERATIONS)]),
];
const FUNCTIONS = OPCODES.map((name) => OPERATIONS[name]);

/** Instruction k is `code[3k … 3k + 2]`: an opcode, and two earlier instructions or the index of a constant or an input. */
export interface Tape {
  code: Int32Array;
  constants: Float64Array;
  outputs: Int32Array;
}

/** `inputs`, `coordinates` and the outputs each hold one quantity after another, at `count` points. */
export interface TapePoints {
  count: number;
  inputs: Float64Array;
  coordinates: Float64Array;
  t: number;
}

/** Points are taken this many at a time, so that the registers stay in cache. */
const BLOCK = 128;
let registers = new Float64Array();

function runBlock({ code, constants }: Tape, { count, inputs, coordinates, t }: TapePoints, start: number, n: number) {
  if (registers.length < (code.length / 3) * BLOCK) registers = new Float64Array((code.length / 3) * BLOCK);
  const r = registers;
  for (let k = 0, to = 0; k < code.length; k += 3, to += BLOCK) {
    const op = code[k];
    const a = code[k + 1] * BLOCK;
    const b = code[k + 2] * BLOCK;
    if (op < 2) {
      const value = op ? t : constants[code[k + 1]];
      for (let i = 0; i < n; i++) r[to + i] = value;
    } else if (op < 4) {
      const source = op === 2 ? inputs : coordinates;
      for (let i = 0, from = code[k + 1] * count + start; i < n; i++) r[to + i] = source[from + i];
    } else if (op === 4) for (let i = 0; i < n; i++) r[to + i] = r[a + i] + r[b + i];
    else if (op === 5) for (let i = 0; i < n; i++) r[to + i] = r[a + i] - r[b + i];
    else if (op === 6) for (let i = 0; i < n; i++) r[to + i] = r[a + i] * r[b + i];
    else if (op === 7) for (let i = 0; i < n; i++) r[to + i] = r[a + i] / r[b + i];
    else for (let i = 0, f = FUNCTIONS[op]; i < n; i++) r[to + i] = f(r[a + i], r[b + i]);
  }
}

/** Writes every output at every point, in one pass over the points for each instruction. */
export function runTape(tape: Tape, points: TapePoints, out: Float64Array): void {
  const { outputs } = tape;
  for (let start = 0; start < points.count; start += BLOCK) {
    const n = Math.min(BLOCK, points.count - start);
    runBlock(tape, points, start, n);
    const r = registers;
    for (let k = 0; k < outputs.length; k++)
      for (let i = 0, from = outputs[k] * BLOCK, to = k * points.count + start; i < n; i++) out[to + i] = r[from + i];
  }
}

/** The first instruction whose value at a point is not finite, or −1. */
export function firstFault(tape: Tape, points: TapePoints, point: number): number {
  runBlock(tape, points, point, 1);
  for (let k = 0; k < tape.code.length / 3; k++) if (!Number.isFinite(registers[k * BLOCK])) return k;
  return -1;
}

// A text cut into statements, and its constants. This much is read even where the rest has a mistake.
export interface Statement {
  /** Without its comment. */
  text: string;
  at: number;
  line: number;
  comment: string;
}

export interface Constant {
  name: string;
  value: number;
  line: number;
  at: number;
  /** From a comment `from:to` or `from:to:log`. */
  range?: { min: number; max: number; isLog: boolean };
}

export const NAME = String.raw`\p{L}[\p{L}\d_]*`;
const NUMBER = String.raw`[+\-−]?(?:\d+\.?\d*|\.\d+)(?:[eE][+\-−]?\d+)?`;
const CONSTANT = new RegExp(String.raw`^(${NAME})\s*=\s*(${NUMBER})$`, "u");
const RANGE = new RegExp(String.raw`^\s*(${NUMBER})\s*:\s*(${NUMBER})(\s*:\s*log)?\s*$`, "u");
const MOST_CONSTANTS = 40;

const valueOf = (text = "") => Number(text.replaceAll("−", "-") || NaN);

/** A statement ends with its line, or at a semicolon. A comment starts with # or %. */
export function statementsOf(text: string): Statement[] {
  let start = 0;
  return text.split("\n").flatMap((whole, line) => {
    const [code] = whole.split(/[#%]/, 1);
    const offset = start;
    start += whole.length + 1;
    const comment = whole.slice(code.length + 1);
    return [...code.matchAll(/[^;\s][^;]*/g)].map((found) => ({
      text: found[0].trimEnd(),
      at: offset + found.index,
      line,
      comment,
    }));
  });
}

export function constantsOf(statements: Statement[]): Constant[] {
  const constants = new Map<string, Constant>();
  for (const { text, at, line, comment } of statements) {
    const [, name, digits] = CONSTANT.exec(text) ?? [];
    const value = valueOf(digits);
    if (!Number.isFinite(value) || /_tt?$/.test(name) || constants.has(name) || constants.size >= MOST_CONSTANTS)
      continue;
    const [, from, to, log] = RANGE.exec(comment) ?? [];
    const [min, max] = [from, to].map(valueOf);
    const isRange = max > min && max - min < Infinity;
    constants.set(name, { name, value, line, at, range: isRange ? { min, max, isLog: !!log && min > 0 } : undefined });
  }
  return [...constants.values()];
}

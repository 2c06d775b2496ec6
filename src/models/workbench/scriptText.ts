// What can be read off a script without running it: its sliders and its preconditioners.
import type { Option, Params, SliderRange, TextReading, TypedConstant } from "../../model/parameter";
import { memoize } from "../../runtime/memo";

const NUMBER = String.raw`[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?`;
const CONSTANT = new RegExp(String.raw`^(\s*([A-Za-z]\w*)\s*=\s*)(${NUMBER})\s*$`);
const RANGE = new RegExp(String.raw`^[^%]*%.*?(?<![\w.:])(${NUMBER}) *: *(${NUMBER})(?: *: *(log|${NUMBER}))?`);
const NOT_CODE = /^[ \t]*%\{[ \t]*$[^]*?^[ \t]*%\}|%.*|\.\.\..*\n?|(?<![\w)\]}.'])'(?:[^'\n]|'')*'|"[^"\n]*"/gm;
const PRECONDITIONER = /^P(?:inv)?(?:_(\w+))?$/;
const GREEK = /^(alpha|beta|gamma|delta|epsilon|theta|kappa|lambda|mu|nu|rho|sigma|tau|omega)$/;

/** The same text, position for position, with comments blanked and strings struck out. */
export const codeOf = (text: string): string =>
  text.replace(NOT_CODE, (found) => (/^['"]/.test(found) ? "$" : " ").repeat(found.length));

interface Statement {
  code: string;
  at: number;
  /** The keywords of the blocks that it lies in. */
  within: string[];
}

function statementsOf(text: string): Statement[] {
  const code = `${codeOf(text)}\n`;
  const statements: Statement[] = [];
  let within: string[] = [];
  let brackets = 0;
  let at = 0;
  for (const { 0: mark, index } of code.matchAll(/[()[\]{};,\n]/g)) {
    if ("([{".includes(mark)) brackets++;
    else if (")]}".includes(mark)) brackets = Math.max(0, brackets - 1);
    else if (brackets === 0) {
      const piece = code.slice(at, index);
      const [, opened] = /^\s*(?:else\s+)?(if|for|parfor|while|switch|try|function)\b/.exec(piece) ?? [];
      if (opened) within = [...within, opened];
      statements.push({ code: piece, at, within });
      if (/(^|\s)end(if|for|while|function|switch)?\s*$/.test(piece)) within = within.slice(0, -1);
      at = index + 1;
    }
  }
  return statements;
}

/** A whole number may be a size, so its slider stops at whole numbers. */
function sliderOf(literal: string, line: string): SliderRange | undefined {
  const value = Number(literal);
  const isWhole = /^\d+$/.test(literal);
  const [, from, second, third] = RANGE.exec(line) ?? [];
  const hasStep = third !== undefined && third !== "log";
  const min = Number(from);
  const max = Number(hasStep ? third : second);
  if (!(min < max && Number.isFinite(max - min))) {
    if (!isWhole || value < 2) return undefined;
    return value < 8 ? { min: 1, max: 4 * value, step: 1, scale: "linear" } : { min: 2, max: 8 * value, scale: "log2" };
  }
  const counts = isWhole && Number.isInteger(min) && Number.isInteger(max) && (max - min > 2 || min > 0);
  if (third === "log" && min > 0) return { min, max, scale: counts && min > 1 ? "log2" : "log" };
  const fine = 10 ** Math.floor(Math.log10((max - min) / 30));
  return { min, max, scale: "linear", step: hasStep && Number(second) > 0 ? Number(second) : counts ? 1 : fine };
}

interface Constant extends TypedConstant {
  /** Where its number starts and ends. */
  span: [number, number];
}

export interface ScriptReading extends TextReading {
  constants: Constant[];
  /** Each has its variables as `aliases`. */
  methods: Option[];
  /** The line, from 1, of the last assignment to each variable. */
  assigned: Map<string, number>;
}

export const readScript = memoize((text: string): ScriptReading => {
  const lines = text.split("\n");
  const constants: Constant[] = [];
  const assigned = new Map<string, number>();
  let line = 0;
  let lineEnd = lines[0].length;
  for (const { code, at, within } of statementsOf(text)) {
    const [, targets = "", value] = /^\s*(\[[^\]]*\]|\w+)\s*(?:\([^=]*\)\s*)?=(?!=)(.*)/.exec(code) ?? [];
    if (!targets || within.includes("function")) continue;
    while (lineEnd < at + code.search(/\S/)) lineEnd += lines[++line].length + 1;
    const [, lead, name, literal] = (within.length === 0 && CONSTANT.exec(code)) || [];
    if (name && !assigned.has(name) && Number.isFinite(Number(literal))) {
      const start = at + lead.length;
      // A comment is about the last number on its line.
      const rest = text.slice(start, lineEnd);
      constants.push({
        name,
        value: Number(literal),
        line,
        symbol: GREEK.test(name) ? `\\${name}` : /^[a-z\d]{1,3}$/i.test(name) ? `\\mathrm{${name}}` : undefined,
        slider: sliderOf(literal, /^[^%]*=/.test(rest) ? "" : rest),
        span: [start, start + literal.length],
      });
    }
    // The P of [L, U, P] = lu(…) is a permutation.
    if (!(targets.startsWith("[") && /^\s*(i?lu|qr|ldl|chol|eig)\b/.test(value)))
      for (const target of targets.match(/\w+/g) ?? []) assigned.set(target, line + 1);
  }
  const variables = new Map<string, string[]>();
  for (const name of assigned.keys()) {
    const [isOne, suffix = "P"] = PRECONDITIONER.exec(name) ?? [];
    const method = suffix === "none" || suffix === "auto" ? name : suffix;
    if (isOne) variables.set(method, [...(variables.get(method) ?? []), name]);
  }
  const methods: Option[] = [...variables]
    .sort(([a], [b]) => Number(b === "P") - Number(a === "P"))
    .map(([value, aliases]) => ({ value, aliases, label: value === "P" ? value : `P_{${value}}` }));
  return { constants, assigned, methods: [...methods, { value: "none", label: "No preconditioner" }] };
}, 8);

/** The script with each slider's value in the place of its number. One whose name is taken has the key `name_`. */
export function withValues(text: string, params: Params): string {
  return readScript(text).constants.reduceRight((script, { name, value, span: [from, to] }) => {
    return script.slice(0, from) + (params[`${name}_`] ?? params[name] ?? value) + script.slice(to);
  }, text);
}

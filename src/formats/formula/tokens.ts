import { quote, suggestion } from "../errors";
import { BINARY, CONSTANTS, FormulaError, UNARY, VARIABLES } from "./tree";

export interface Token {
  /** `number`, `end`, a name or a sign, in its usual spelling. */
  kind: string;
  at: number;
  value?: number;
}

// prettier-ignore
const SPELLINGS = new Map(Object.entries({
  ln: "log", arcsin: "asin", arccos: "acos", arctan: "atan", sgn: "sign", heaviside: "step", π: "pi", "√": "sqrt",
  "**": "^", ".^": "^", ".*": "*", "./": "/", "×": "*", "·": "*", "⋅": "*", "∗": "*", "÷": "/", "−": "-", "–": "-",
  "≤": "<=", "≥": ">=", "&&": "&", "[": "(", "]": ")", "{": "(", "}": ")",
}));
const FUNCTIONS = [...UNARY, ...BINARY, "pow"];
const NAMES = [...VARIABLES, ...CONSTANTS, ...FUNCTIONS];
const LONGEST_FIRST = [...NAMES, ...[...SPELLINGS.keys()].filter((name) => /\p{L}/u.test(name))].sort(
  (a, b) => b.length - a.length,
);
const SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻";

const NUMBER = /(?:\d+(?:\.(?![*/^])\d*)?|\.\d+)(?:e[+\-−]?\d+)?/iy;
const WORD = /((?:np|numpy|[Mm]ath)\.)?([\p{L}_]+(?:(?<=log)(?:10|2)(?=\s*\())?)/uy;
const SIGN = /\*\*|\.[*/^]|[<>]=|&&|[-+*/^()<>,|&[\]{}√×·⋅∗÷−–≤≥]/y;
const RAISED = new RegExp(`⁻?[${SUPERSCRIPTS.slice(0, 10)}]+`, "y");

export const isFunction = (kind: string): boolean => FUNCTIONS.includes(kind);

/** Reads letters that run together, as in `2pix`, as one name after another. */
function namesIn(word: string, at: number, beforeBracket: boolean): Token[] {
  // T is left alone, since it may be meant for the final time.
  const letters = word === "T" ? word : word.toLowerCase();
  const tokens: Token[] = [];
  for (let k = 0; k < letters.length;) {
    const name = LONGEST_FIRST.find((candidate) => letters.startsWith(candidate, k));
    if (!name) break;
    tokens.push({ kind: SPELLINGS.get(name) ?? name, at: at + k });
    k += name.length;
    const isMisspeltCall =
      beforeBracket && tokens.length > 1 && word.length > 2 && !isFunction(tokens[tokens.length - 1].kind);
    if (k === letters.length && !isMisspeltCall) return tokens;
  }
  const hint = word.length > 2 ? suggestion(word, NAMES) : "";
  throw new FormulaError(`${quote(word)} is not a known name.${hint || " The variables are x, y and t."}`, at);
}

export function tokensOf(text: string): Token[] {
  const tokens: Token[] = [];
  let at = 0;
  const match = (pattern: RegExp) => Object.assign(pattern, { lastIndex: at }).exec(text);
  for (let found; at < text.length; at += found?.[0].length ?? 1) {
    if ((found = match(NUMBER))) {
      const value = Number(found[0].replace("−", "-"));
      if (value === Infinity) throw new FormulaError("this number is too large.", at);
      tokens.push({ kind: "number", value, at });
    } else if ((found = match(WORD))) {
      tokens.push(...namesIn(found[2], at + (found[1]?.length ?? 0), text[at + found[0].length] === "("));
    } else if ((found = match(SIGN))) tokens.push({ kind: SPELLINGS.get(found[0]) ?? found[0], at });
    else if ((found = match(RAISED))) {
      const value = Number([...found[0]].map((digit) => "0123456789-"[SUPERSCRIPTS.indexOf(digit)]).join(""));
      tokens.push({ kind: "^", at }, { kind: "number", value, at });
    } else if (/\S/.test(text[at])) {
      const hint = text[at] === "=" ? " Type only the right-hand side." : "";
      throw new FormulaError(`${quote(text[at])} has no meaning here.${hint}`, at);
    }
  }
  return [...tokens, { kind: "end", at: text.length }];
}

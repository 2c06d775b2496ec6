import { quote, suggestion } from "../errors";
import { BINARY, CONSTANTS, FormulaError, OPERATORS, UNARY, VARIABLES } from "./tree";

export interface Token {
  /** `number`, `end`, a name or a sign, in its usual spelling. */
  kind: string;
  at: number;
  value?: number;
  /** The derivatives of one of the user's unknowns, such as `xx`. */
  marks?: string;
  /** It ran together with the name before it. */
  isJoined?: boolean;
}

/** The names of a system of equations. They are case-sensitive, and take the place of any usual name. */
export interface Vocabulary {
  unknowns: readonly string[];
  others: readonly string[];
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
/** The letters that have a symbol in TeX, as a set. */
export const GREEK = Object.fromEntries(
  "alpha beta gamma delta epsilon zeta eta theta kappa lambda mu nu xi rho sigma tau phi chi psi omega Gamma Lambda Omega Phi Psi"
    .split(" ")
    .map((name) => [name, true]),
);
const SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻";

const NUMBER = /(?:\d+(?:\.(?![*/^])\d*)?|\.\d+)(?:e[+\-−]?\d+)?/iy;
const WORD = /((?:np|numpy|[Mm]ath)\.)?([\p{L}_]+(?:(?<=log)(?:10|2)(?=\s*\())?)/uy;
const SIGN = /\*\*|\.[*/^]|[<>]=|&&|[-+*/^()<>,|&[\]{}√×·⋅∗÷−–≤≥]/y;
const RAISED = new RegExp(`⁻?[${SUPERSCRIPTS.slice(0, 10)}]+`, "y");

export const isFunction = (kind: string): boolean => FUNCTIONS.includes(kind) || Object.hasOwn(OPERATORS, kind);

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

const OWN_WORD = /((?:np|numpy|[Mm]ath)\.)?(\p{L}[\p{L}\d_]*['′]*)/uy;
const OWN_SPELLINGS = new Map([
  ...SPELLINGS,
  ...Object.entries({ Re: "real", Im: "imag", laplacian: "lap", Δ: "lap", angle: "arg" }),
]);

function ownName(word: string, at: number, { unknowns, others }: Vocabulary): Token | undefined {
  if (unknowns.includes(word) || others.includes(word)) return { kind: `$${word}`, at };
  const [, name, marks = "t"] = /^(.+)(?:_([xyt]+)|['′])$/.exec(word) ?? [];
  if (unknowns.includes(name)) return { kind: `$${name}`, at, marks };
  const kind = OWN_SPELLINGS.get(word) ?? word;
  return kind === "i" || (NAMES.includes(kind) && kind !== "caputo") || Object.hasOwn(OPERATORS, kind)
    ? { kind, at }
    : undefined;
}

/** One name, or two that run together. */
function ownNamesIn(word: string, at: number, vocabulary: Vocabulary): Token[] {
  const whole = ownName(word, at, vocabulary);
  if (whole) return [whole];
  const [, name, marks] = /^(.+?)([xyt]+)$/.exec(word) ?? [];
  if (vocabulary.unknowns.includes(name) && ![...marks].some((mark) => vocabulary.unknowns.includes(mark)))
    throw new FormulaError(`write ${name}_${marks} for a derivative, or ${name} ${marks} for a product.`, at);
  if (word === "caputo") throw new FormulaError("caputo can only stand on the left side.", at);
  for (let cut = Math.min(word.length - 1, 30); cut > 0 && !Object.hasOwn(GREEK, word); cut--) {
    const first = ownName(word.slice(0, cut), at, vocabulary);
    const second = first && ownName(word.slice(cut), at + cut, vocabulary);
    if (second) return [first, { ...second, isJoined: !isFunction(first.kind) && first.kind !== "pi" }];
  }
  const known = [...vocabulary.unknowns, ...vocabulary.others, ...NAMES, ...Object.keys(OPERATORS)];
  const hint = word.length > 2 && !Object.hasOwn(GREEK, word) ? suggestion(word, known) : "";
  throw new FormulaError(
    `${quote(word)} is not a known name.${hint} A line such as ${word.slice(0, 20)} = 1 would define it.`,
    at,
  );
}

export function tokensOf(text: string, vocabulary?: Vocabulary): Token[] {
  const tokens: Token[] = [];
  let at = 0;
  const match = (pattern: RegExp) => Object.assign(pattern, { lastIndex: at }).exec(text);
  for (let found; at < text.length; at += found?.[0].length ?? 1) {
    if ((found = match(NUMBER))) {
      const value = Number(found[0].replace("−", "-"));
      if (value === Infinity) throw new FormulaError("this number is too large.", at);
      tokens.push({ kind: "number", value, at });
    } else if (vocabulary && (found = match(OWN_WORD))) {
      tokens.push(...ownNamesIn(found[2], at + (found[1]?.length ?? 0), vocabulary));
    } else if ((found = match(WORD))) {
      tokens.push(...namesIn(found[2], at + (found[1]?.length ?? 0), text[at + found[0].length] === "("));
    } else if ((found = match(SIGN))) tokens.push({ kind: SPELLINGS.get(found[0]) ?? found[0], at });
    else if ((found = match(RAISED))) {
      const value = Number([...found[0]].map((digit) => "0123456789-"[SUPERSCRIPTS.indexOf(digit)]).join(""));
      tokens.push({ kind: "^", at }, { kind: "number", value, at });
    } else if (/\S/.test(text[at])) {
      const hint =
        text[at] === "=" ? (vocabulary ? " A line holds one statement." : " Type only the right-hand side.") : "";
      throw new FormulaError(`${quote(text[at])} has no meaning here.${hint}`, at);
    }
  }
  return [...tokens, { kind: "end", at: text.length }];
}

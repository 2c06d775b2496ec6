import { exactText } from "../numberText";
import { GREEK } from "./tokens";
import { COMPARISONS, isOwnName, type Node } from "./tree";

const [COMPARISON, SUM, PRODUCT, SIGN, POWER, ATOM] = [0, 1, 2, 3, 4, 5];
const LEVELS: Record<string, number> = { "+": SUM, "-": SUM, "*": PRODUCT, "/": PRODUCT, neg: SIGN, "^": POWER };

const levelOf = ({ op }: Node) => (COMPARISONS.includes(op) ? COMPARISON : (LEVELS[op] ?? ATOM));

/** Text that parses back to the same tree. */
export function formulaText(node: Node): string {
  const { op, args, value } = node;
  const level = levelOf(node);
  const part = (k: number, least: number) =>
    levelOf(args[k]) < least ? `(${formulaText(args[k])})` : formulaText(args[k]);
  if (value !== undefined) return exactText(value);
  if (level === ATOM) return args.length > 0 ? `${op}(${args.map(formulaText).join(", ")})` : op;
  if (level === SIGN) return `-${part(0, SIGN)}`;
  if (level === POWER) return `${part(0, ATOM)}^${part(1, ATOM)}`;
  return [part(0, Math.max(level, SUM)), op, part(1, level + 1)].join(level === PRODUCT ? "" : " ");
}

// prettier-ignore
const SYMBOLS: Record<string, string> = {
  pi: "\\pi", "<=": "\\le", ">=": "\\ge", asin: "\\arcsin", acos: "\\arccos", atan: "\\arctan", log: "\\ln",
  log10: "\\log_{10}", log2: "\\log_2", gamma: "\\Gamma", caputo: "\\partial_t^\\gamma",
  dx: "\\partial_x", dy: "\\partial_y", real: "\\operatorname{Re}", imag: "\\operatorname{Im}",
};

const bracketed = (tex: string) => (/frac|\^/.test(tex) ? `\\left(${tex}\\right)` : `(${tex})`);

function numberTex(value: number): string {
  const [mantissa, exponent] = exactText(value).split("e");
  return exponent ? `${mantissa === "1" ? "" : `${mantissa}\\cdot `}10^{${exponent}}` : mantissa;
}

/** A name of the user's: Greek where it spells a letter, with a subscript after `_` or for its last digits. */
export function nameTex(name: string): string {
  const [, stem, index] = /^(.[^_\d]*)_*(.*)$/su.exec(name) ?? [];
  const word = (text: string) => {
    const letter = text === "eps" ? "epsilon" : text;
    return Object.hasOwn(GREEK, letter)
      ? `\\${letter.replace("epsilon", "varepsilon")}`
      : text.length > 1
        ? `\\mathrm{${text.replaceAll("_", "\\_")}}`
        : text;
  };
  return index ? `{${word(stem)}_{${word(index)}}}` : word(stem);
}

/** u_xx and its like, where the node is an unknown or a plain derivative of one. */
function ownTex({ op, args }: Node, marks = ""): string | undefined {
  if (op === "dx" || op === "dy") return ownTex(args[0], op[1] + marks);
  if (!isOwnName(op)) return undefined;
  const all = marks + (op.endsWith("'") ? "t" : "");
  return nameTex(op.slice(1).replace("'", "")) + (all && `_{${all}}`);
}

/** Brackets stand wherever a reader could take it otherwise. */
export function formulaTex(node: Node): string {
  const { op, args, value } = node;
  const texts = args.map(formulaTex);
  const [a, b] = texts;
  const part = (k: number, least: number) => {
    const { op, value = 0 } = args[k];
    // A comparison has its own brackets, and these three are set with an exponent.
    const hasPower = op === "exp" || exactText(value).includes("e");
    const level = hasPower ? POWER : COMPARISONS.includes(op) ? ATOM : levelOf(args[k]);
    return level < least || (k > 0 && texts[k].startsWith("-")) ? bracketed(texts[k]) : texts[k];
  };
  if (value !== undefined) return numberTex(value);
  const own = ownTex(node);
  if (own) return own;
  if (COMPARISONS.includes(op)) return `[${a} ${SYMBOLS[op] ?? op} ${b}]`;
  switch (op) {
    case "+":
    case "-":
      return `${a} ${op} ${part(1, PRODUCT)}`;
    case "*":
      return `${part(0, PRODUCT)}${/^(\d|\\frac)/.test(part(1, PRODUCT)) ? "\\cdot " : "\\,"}${part(1, PRODUCT)}`;
    case "/":
      return `\\frac{${a}}{${b}}`;
    case "neg":
      return `-${a.startsWith("-") ? bracketed(a) : part(0, PRODUCT)}`;
    case "^":
      return `{${part(0, ATOM)}}^{${b}}`;
    case "exp":
      return `e^{${a}}`;
    case "conj":
      return `\\overline{${a}}`;
    case "lap":
      return `\\Delta ${part(0, ATOM)}`;
    case "riesz":
      return `\\frac{\\partial^{${b}} ${part(0, ATOM)}}{\\partial |x|^{${b}}}`;
    case "sqrt":
      return `\\sqrt{${a}}`;
    case "abs":
      return `\\left|${a}\\right|`;
    default:
      return args.length > 0
        ? `${SYMBOLS[op] ?? `\\operatorname{${op}}`}${bracketed(texts.join(", "))}`
        : (SYMBOLS[op] ?? op);
  }
}

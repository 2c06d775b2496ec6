// Reads the numbers of a text, finds quotations in it, and says what no quotation covers.

const WORDS = "two three four five six seven eight nine ten".split(" ");
const SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹";
const DECIMAL = String.raw`\d+(?:,\d{3})*(?:\.\d+)?`;
const POWER = String.raw`10(?:\^\{?(-?\d+)\}?|(⁻?[${SUPERSCRIPTS}]+))`;
const TIMES = String.raw`\s*(?:\\times|\\cdot|×)\s*`;
/** 7, 0.60, 2,035, 10⁻⁸, 3.7 \times 10^{-5} or five; but not the digit of BDF2, K_2 or P^{-1}. */
const NUMBER = String.raw`(?<![\w.^]|\^\{-)(?:(?:${DECIMAL}${TIMES})?${POWER}|${DECIMAL}|(?:${WORDS.join("|")})\b)`;
const HEDGE = /\b(about|near|nearly|over|above|more than|under|below) \$?$/i;

/** A printed number's value, and the range of what rounds to it. */
function readNumber(text) {
  if (WORDS.includes(text.toLowerCase())) return readNumber(String(WORDS.indexOf(text.toLowerCase()) + 2));
  const power = new RegExp(`${POWER}$`).exec(text);
  const raised = power?.[2]?.replace(/./g, (sign) => (sign === "⁻" ? "-" : SUPERSCRIPTS.indexOf(sign)));
  const scale = Number(`1e${power?.[1] ?? raised ?? 0}`);
  if (power?.index === 0) return { value: scale, low: scale / Math.sqrt(10), high: scale * Math.sqrt(10) };
  const digits = new RegExp(DECIMAL).exec(text)[0].replaceAll(",", "");
  const value = Number(digits) * scale;
  const slack = 0.5 * 10 ** -(digits.split(".")[1]?.length ?? 0) * scale;
  // Those of 9,000 are a rounding, unless a count is meant.
  const zeros = /^\d+$/.test(digits) ? /0*$/.exec(digits.slice(1))[0].length : 0;
  return { value, low: value - slack, high: value + slack, rough: Math.min(slack * 10 ** zeros, value / 10) };
}

/** Whether a number, with the word before it, is a true account of `measured`. */
export function agrees({ text, hedge }, measured) {
  const { value, low, high, rough = 0 } = readNumber(text);
  if (["over", "above", "more than"].includes(hedge)) return measured > value;
  if (["under", "below"].includes(hedge)) return measured < value;
  if (hedge === "nearly" && measured > value) return false;
  const leeway = hedge ? Math.max(rough, 0.05 * value) : value >= 1000 && !Number.isInteger(measured) ? rough : 0;
  return (measured >= low && measured <= high) || Math.abs(measured - value) <= leeway;
}

const spanOf = (match) => ({ from: match.index, to: match.index + match[0].length });
const within = (inner, outer) => inner.from >= outer.from && inner.to <= outer.to;

/** One paragraph or item of Markdown, as it is read. */
export class Passage {
  text = "";
  /** The links that set controls, each with its `query` and its place in `text`. */
  links = [];
  quoted = [];
  checked = [];

  constructor(markdown) {
    for (const [, plain, label, target] of markdown.matchAll(/([^]*?)(?:\[([^[\]]*)\]\(([^)]*)\)|$)/g)) {
      const from = this.text.length + plain.length;
      this.text += plain + (label ?? "");
      if (target?.startsWith("?")) this.links.push({ query: target.slice(1), from, to: this.text.length });
    }
  }

  get numbers() {
    return [...this.text.matchAll(new RegExp(NUMBER, "gi"))].map((match) => ({ text: match[0], ...spanOf(match) }));
  }

  /**
   * Finds a quotation, in which `#` is a number and `…` is any text, and returns the numbers that it stands for.
   * A number that it spells out instead is a name, as in "Table 6", and is held to nothing but the quotation.
   */
  quote(quotation) {
    const pattern = quotation
      .replace(/[.*+?^${}()|[\]\\]/g, "\\$&")
      .split(/(#|…)/)
      .map((part, i) =>
        part === "#" ? String.raw`\$?(?<n${i}>${NUMBER})\$?` : `(?<t${i}>${part === "…" ? ".*?" : part})`,
      );
    const match = new RegExp(pattern.join(""), "di").exec(this.text);
    if (!match) return undefined;
    this.quoted.push(spanOf(match));
    const parts = quotation.split(/(#|…)/).map((part, i) => {
      const [from, to] = match.indices.groups[`${part === "#" ? "n" : "t"}${i}`];
      return { part, from, to };
    });
    this.checked.push(...parts.filter(({ part }) => part !== "…"));
    return parts.flatMap(({ part, from, to }, i) =>
      part === "#"
        ? [{ text: this.text.slice(from, to), hedge: HEDGE.exec(parts[i - 1].part)?.[1].toLowerCase() }]
        : [],
    );
  }

  /**
   * The sentences that no quotation touches, and the numbers that none checks.
   * @param settingsOf The values that a link sets. A number in its label needs no quotation if it is one of them.
   */
  unchecked(settingsOf) {
    const isSetting = (number) =>
      this.links.some(
        (link) =>
          within(number, link) &&
          settingsOf(link).some((value) => Math.abs(readNumber(number.text).value - value) <= 1e-12 * value),
      );
    const numbers = this.numbers.filter(
      (number) => !this.checked.some((span) => within(number, span)) && !isSetting(number),
    );
    const sentences = [...this.text.matchAll(/\S[^]*?(?:(?<!Fig)[.?!](?=\s|$)|$)/g)]
      .map(spanOf)
      .filter((sentence) => !this.quoted.some(({ from, to }) => from < sentence.to && to > sentence.from));
    return [
      ...numbers.map(({ text, from, to }) => `${text} in “${this.text.slice(Math.max(0, from - 20), to + 20)}”`),
      ...sentences.map(({ from, to }) => this.text.slice(from, to)),
    ];
  }
}

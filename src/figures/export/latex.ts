import type { Citation } from "../../model/model";
import { exactText, roundedText } from "../../formats/numberText";
import { labelRuns } from "../../formats/text";

// prettier-ignore
const COMMANDS: Record<string, string> = {
  "\\": "\\textbackslash{}", "~": "\\textasciitilde{}", "^": "\\textasciicircum{}", "<": "\\textless{}", ">": "\\textgreater{}",
  "|": "\\textbar{}", "[": "{[}", "]": "{]}", "*": "{*}", "–": "--", "’": "'", Ł: "{\\L}", ł: "{\\l}",
  "−": "$-$", "′": "$'$", "‖": "$\\|$", "½": "$\\frac12$", "†": "$\\dagger$", "…": "\\dots{}",
};
// prettier-ignore
const SYMBOLS: Record<string, string> = {
  α: "alpha", β: "beta", γ: "gamma", δ: "delta", ε: "varepsilon", η: "eta", θ: "theta", λ: "lambda", μ: "mu", π: "pi",
  ρ: "rho", σ: "sigma", τ: "tau", ω: "omega", Δ: "Delta", Φ: "Phi", Ψ: "Psi",
  "×": "times", "∞": "infty", "→": "to", "√": "surd", "∫": "int", "∇": "nabla", "⌈": "lceil", "⌉": "rceil",
};
const ACCENTS: Record<string, string> = { "\u0301": "'", "\u0302": "^", "\u0303": "~", "\u0304": "=", "\u0308": '"' };

/** One character, with the accent that follows it, in the ASCII that every LaTeX engine and BibTeX read. */
function latexCharacter(character: string): string {
  const [letter, mark] = character;
  if (mark in ACCENTS) return `{\\${ACCENTS[mark]}{${latexCharacter(letter)}}}`;
  if (letter in SYMBOLS) return `$\\${SYMBOLS[letter]}$`;
  if (/[⁰¹²³⁴-⁹⁻ᵖ]/.test(letter)) return `\\textsuperscript{${latexCharacter(letter.normalize("NFKC"))}}`;
  if (/[₀-₋]/.test(letter)) return `\\textsubscript{${latexCharacter(letter.normalize("NFKC"))}}`;
  return COMMANDS[character] ?? character.replace(/[&%$#_{}]/, "\\$&");
}

/** Text that LaTeX sets as it is written. */
function latexText(label: string): string {
  const escape = (text: string) =>
    text
      .replace(/\s+/g, " ")
      .normalize("NFD")
      .replace(/.[\u0301-\u0304\u0308]?/gu, latexCharacter)
      .normalize();
  return labelRuns(label)
    .map(({ text, script }) =>
      script ? `\\text${script === "sub" ? "sub" : "super"}script{${escape(text)}}` : escape(text),
    )
    .join("");
}

function latexNumber(value: number): string {
  if (!Number.isFinite(value)) return "--";
  const [mantissa, exponent] = (exactText(value).length <= 7 ? exactText(value) : roundedText(value, 4)).split("e");
  return exponent ? `$${mantissa === "1" ? "" : `${mantissa} \\times `}10^{${exponent}}$` : `$${mantissa}$`;
}

type Entry = string | number | { daggered: number };

export interface PrintTable {
  header: string[];
  rows: Iterable<Entry[]>;
  /** Printed below the table. */
  notes?: string[];
  /** For the source alone. */
  comments?: string[];
}

function latexEntry(entry: Entry): string {
  if (typeof entry === "object") return `${latexNumber(entry.daggered)}\\rlap{$^\\dagger$}`;
  return typeof entry === "number" ? latexNumber(entry) : latexText(entry);
}

/** A `tabular` for the booktabs package. */
export function latexTable({ header, rows, notes = [], comments = [] }: PrintTable): string {
  const line = (cells: Entry[]) => `  ${cells.map(latexEntry).join(" & ")} \\\\`;
  const body = ["  \\toprule", line(header), "  \\midrule", ...Array.from(rows, line), "  \\bottomrule"];
  return [
    "% Needs \\usepackage{booktabs}",
    ...comments.map((comment) => `% ${comment.replace(/\s+/g, " ")}`),
    `\\begin{tabular}{${"r".repeat(header.length)}}`,
    ...body,
    ...notes.map((note) => `  \\multicolumn{${header.length}}{l}{\\footnotesize ${latexText(note)}} \\\\`),
    "\\end{tabular}",
    "",
  ].join("\n");
}

/** Without the comma, BibTeX takes the second half of a given name such as Xue-lei for a particle. */
const surnameFirst = (name: string) => name.replace(/^(.*) (\S+)$/, "$2, $1");

export function bibtex(id: string, { authors, title, venue, year, doi }: Citation): string {
  const [, journal, volume, pages] = /^(.*) (\d+), (.*)$/.exec(venue ?? "") ?? [];
  const author = authors.map(surnameFirst).join(" and ");
  const fields = Object.entries({ author, title, journal, volume, pages, year, doi }).filter(([, value]) => value);
  const lines = fields.map(
    ([name, value]) => `  ${name} = {${name === "title" ? `{${latexText(title)}}` : latexText(String(value))}},\n`,
  );
  return `@${journal ? "article" : "misc"}{${id},\n${lines.join("")}}\n`;
}

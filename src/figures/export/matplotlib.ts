// A Python script that holds the figure as data, and draws it with Matplotlib.
import { labelRuns } from "../../formats/text";
import type { Page } from "../composition/page";
import drawing from "./matplotlib.py?raw";
import { redrawing } from "./redrawing";

const MOST_MARKS = 30_000;
const LABEL_KEYS = ["label", "name", "tickLabels"];
const NUMBERS_A_LINE = 8;

/** A label in Matplotlib's markup. Only scripts are mathematics, and only harmless characters enter it. */
function mathText(label: string): string {
  const plain = (text: string) => text.replace(/[$\\]/g, (mark) => (mark === "$" ? "\\$" : "$\\backslash$"));
  return labelRuns(label)
    .map(({ text, script }) => {
      if (!script) return plain(text);
      const mark = script === "sub" ? "_" : "^";
      if (!/^[\p{L}\p{N}−+\-,.()/*∞ ]+$/u.test(text)) return plain(`${mark}{${text}}`);
      return `$${mark}{\\mathregular{${text.replaceAll(" ", "\\ ").replaceAll("−", "{-}")}}}$`;
    })
    .join("");
}

function python(value: unknown, indent: string, key = ""): string {
  if (typeof value === "number") return Number.isFinite(value) ? String(value) : "nan";
  if (typeof value === "boolean") return value ? "True" : "False";
  // JSON's escapes are Python's too.
  if (typeof value === "string") return JSON.stringify(LABEL_KEYS.includes(key) ? mathText(value) : value);
  const inner = `${indent}    `;
  const isList = Array.isArray(value);
  const items = isList
    ? value.map((item) => python(item, inner, key))
    : Object.entries(value as object).flatMap(([name, item]) =>
        item === undefined ? [] : `"${name}": ${python(item, inner, name)}`,
      );
  const [open, close] = isList ? "[]" : "{}";
  if (items.length <= 2 * NUMBERS_A_LINE && items.join().length < 80) return open + items.join(", ") + close;
  const each = isList && typeof value[0] !== "object" ? NUMBERS_A_LINE : 1;
  const lines = Array.from(
    { length: Math.ceil(items.length / each) },
    (_, k) => `${inner}${items.slice(k * each, (k + 1) * each).join(", ")},\n`,
  );
  return `${open}\n${lines.join("")}${indent}${close}`;
}

export const pageMatplotlib = (page: Page): string =>
  drawing.replace("FIGURE = {}", () => `FIGURE = ${python(redrawing(page, MOST_MARKS), "")}`);

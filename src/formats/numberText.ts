const DECIMAL = String.raw`[+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?`;
const FACTOR = new RegExp(String.raw`^(${DECIMAL}|pi)(?:\^\(?(${DECIMAL})\)?)?$`);

function parseFactor(text: string): number {
  const [, base, exponent] = FACTOR.exec(text) ?? [];
  if (base === undefined) return NaN;
  if (base === "pi") return Math.PI ** Number(exponent ?? 1);
  if (exponent === undefined) return Number(base);
  const size = Math.abs(Number(base));
  // 10 ** -5 is not the double that 1e-5 is.
  const power =
    size === 10 && Number.isInteger(Number(exponent)) ? Number(`1e${Number(exponent)}`) : size ** Number(exponent);
  return base.startsWith("-") ? -power : power;
}

/** Reads a number as people type it: `1e-3`, `0,5`, `1/128`, `2^10`, `5×10^-3`, `pi/2`. NaN if it is none. */
export function parseNumber(typed: string): number {
  const text = typed
    .trim()
    .toLowerCase()
    .replace(/[−–]/g, "-")
    .replace(/\*\*/g, "^")
    .replace(/[×·]/g, "*")
    .replace(/π/g, "pi")
    .replace(/(\d),(\d)/g, "$1.$2")
    .replace(/\s*([*/^])\s*/g, "$1");
  const [top, bottom, extra] = text.split("/");
  if (extra !== undefined) return NaN;
  const product = top.split("*").reduce((value, factor) => value * parseFactor(factor), 1);
  return bottom === undefined ? product : product / parseFactor(bottom);
}

/** The shortest text that reads back as exactly this number. */
export function exactText(value: number): string {
  const size = Math.abs(value);
  return size !== 0 && (size < 1e-3 || size >= 1e7) ? value.toExponential().replace("e+", "e") : String(value);
}

export const valueText = (value: number | string): string => (typeof value === "number" ? exactText(value) : value);

/** A number rounded for reading. Whole numbers and halves, which are counts, stay as they are. */
export function roundedText(value: number, digits = 3): string {
  if (!Number.isFinite(value)) return Number.isNaN(value) ? "undefined" : value > 0 ? "∞" : "-∞";
  const size = Math.abs(value);
  if (Number.isInteger(2 * value) && size < 1e10) return String(value);
  if (size < 1e-2 || size >= 1e5) return value.toExponential(digits - 1).replace("e+", "e");
  return size >= 10 ** (digits - 1) ? value.toFixed(0) : value.toPrecision(digits);
}

export function bytesText(bytes: number): string {
  const [size, unit] = bytes >= 1e12 ? [1e12, "TB"] : bytes >= 1e9 ? [1e9, "GB"] : [1e6, "MB"];
  return `${exactText(Number((bytes / size).toPrecision(2)))} ${unit}`;
}

export function secondsText(seconds: number): string {
  if (seconds < 0.9995) return `${seconds < 0.00995 ? (1000 * seconds).toFixed(1) : Math.round(1000 * seconds)} ms`;
  if (seconds < 90) return `${seconds.toFixed(seconds < 10 ? 1 : 0)} s`;
  return seconds < 5400 ? `${Math.round(seconds / 60)} min` : `${exactText(Number((seconds / 3600).toPrecision(2)))} h`;
}

/** With commas between the thousands. `toLocaleString` would load a whole locale into every worker. */
export const formatCount = (count: number): string => String(count).replace(/\B(?=(\d{3})+$)/g, ",");

import { closest, distance } from "fastest-levenshtein";

/** The user's mistake, as opposed to ours: its message is meant to be shown as it is. */
export class InputError extends Error {
  override name = "InputError";
}

export const lineError = (line: number, cause: string): InputError => new InputError(`Line ${line}: ${cause}.`);

/** Someone else's text, made short and printable for a message. */
export function quote(value: unknown): string {
  const text = typeof value === "string" ? value : (JSON.stringify(value) ?? String(value));
  return JSON.stringify(text.length > 40 ? `${text.slice(0, 40)}…` : text);
}

/** " Did you mean …?", if one of the names is close. */
export function suggestion(typed: string, names: string[]): string {
  const lower = names.map((name) => name.toLowerCase());
  const text = typed.slice(0, 60).toLowerCase();
  const best = lower.find((name) => text.length > 2 && name.startsWith(text)) ?? closest(text, lower);
  const near = best.startsWith(text) || distance(text, best) <= Math.max(2, text.length / 2);
  return near ? ` Did you mean ${names[lower.indexOf(best)]}?` : "";
}

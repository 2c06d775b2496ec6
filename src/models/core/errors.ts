/** The user's mistake, as opposed to ours: its message is meant to be shown as it is. */
export class InputError extends Error {
  override name = "InputError";
}

/** Someone else's text, made short and printable for a message. */
export function quote(value: unknown): string {
  const text = typeof value === "string" ? value : (JSON.stringify(value) ?? String(value));
  return JSON.stringify(text.length > 40 ? `${text.slice(0, 40)}…` : text);
}

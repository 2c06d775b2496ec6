import { labelRuns } from "../formats/text";

const ENTITIES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;" };

export const escapeMarkup = (text: string): string => text.replace(/[&<>]/g, (character) => ENTITIES[character]);

/** A label in Plotly's markup. Whatever else looks like markup in it stays text. */
export function plotlyText(label: string): string {
  return labelRuns(label)
    .map(({ text, script }) => (script ? `<${script}>${escapeMarkup(text)}</${script}>` : escapeMarkup(text)))
    .join("");
}

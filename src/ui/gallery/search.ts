import type { Entry } from "./chapter";

/** Letters that Unicode does not split into a base and an accent, and the Greek ones that people spell out. */
const SPELLED: Record<string, string> = { ł: "l", ø: "o", ß: "ss", α: "alpha", β: "beta", θ: "theta", ω: "omega" };

/** Lower case, with neither accents nor punctuation, so that any kind of dash matches any other. */
const searchable = (text: string) =>
  text
    .toLowerCase()
    .normalize("NFD")
    .replace(/\p{M}|['’]s\b/gu, "")
    .replace(/[^a-z\d]/gu, (sign) => SPELLED[sign] ?? (/\p{L}/u.test(sign) ? sign : " "));

export function matches({ id, title, summary, topics, citation, outline, terms }: Entry, search: string): boolean {
  const paper = [citation?.title, citation?.year, ...(citation?.authors ?? []), ...Object.values(outline ?? {})];
  const text = searchable([id, title, summary, ...topics, ...paper, terms].join(" "));
  return searchable(search)
    .split(" ")
    .every((word) => text.includes(word));
}

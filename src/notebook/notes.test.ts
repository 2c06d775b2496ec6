import { expect, test } from "vitest";
import { parseNotebook, serializeNotebook } from "./file";
import { isPicture, withDollars, withPicture } from "./notes";
import { slidesOf } from "./slides";

const note = (markdown) => ({ id: "note", kind: "text", markdown });

test("LaTeX's delimiters become dollars, but not in code or in a formula's line break", () => {
  expect(withDollars(String.raw`a \(x\) b \[y\]`)).toBe("a $x$ b \n$$\ny\n$$\n");
  expect(withDollars(String.raw`> see \[y\]`)).toBe("> see \n> $$\n> y\n> $$\n> ");
  for (const text of ["`\\(x\\)`", "```\n\\[x\\]\n```", String.raw`$$a \\[2pt] b \]$$`])
    expect(withDollars(text)).toBe(text);
});

test("a pasted picture is stored with the notebook, and only bitmaps count", () => {
  const source = "data:image/png;base64,AAAA";
  const cell = { ...note("ab"), ...withPicture(note("ab"), source, 1) };
  const [opened] = parseNotebook(serializeNotebook({ title: "", cells: [cell] })).cells;
  expect(opened.pictures[/^a!\[A picture]\(picture:(\w+)\)b$/.exec(opened.markdown)[1]]).toBe(source);
  expect([source, "data:image/svg+xml;base64,AAAA", "https://example.org/a.png"].map(isPicture)).toEqual([
    true,
    false,
    false,
  ]);
});

test("a text breaks at its headings, and its end stands beside the next experiment", () => {
  const live = { id: "live", kind: "experiment" };
  const slides = slidesOf([note("# Talk\n## One\na\n```\n# no heading\n```\n## Two\nb"), live, live]);
  expect(slides.map(({ text, live }) => [text?.markdown.split("\n")[0], !!live])).toEqual([
    ["# Talk", false],
    ["## Two", true],
    [undefined, true],
  ]);
});

import { readFileSync } from "node:fs";
import fc from "fast-check";
import { deflateSync, strToU8 } from "fflate";
import { expect, test } from "vitest";
import { crc32 } from "../formats/crc32";
import { defaultsOf } from "../model/validation";
import { MODELS, findModel } from "../models/registry";
import { defaultExperiment } from "./document";
import { parseNotebook, serializeNotebook } from "./file";
import { decodeNotebook, encodeNotebook, readNotebookFile } from "./link";
import { START_HERE } from "./startHere";
import { dataFiles } from "./takeAway";

const frozen = (name) => readFileSync(new URL(`frozen/${name}`, import.meta.url), "utf8");
const FILE = frozen("format-1.json");
const LINK = frozen("format-1.link").trim().slice("#/shared/".length);
const withCells = (cells) => JSON.stringify({ format: "pintlab-notebook", version: 1, title: "t", cells });

test("the frozen file and link of format 1 open whole", () => {
  for (const notebook of [parseNotebook(FILE), decodeNotebook(LINK)]) {
    expect(notebook.cells.map((cell) => cell.kind)).toEqual(["text", "experiment", "sweep", "tables", "parallel"]);
    expect(JSON.parse(serializeNotebook(notebook))).toMatchObject(JSON.parse(FILE));
  }
});

test("the frozen data of format 1 are read back digit for digit", async () => {
  const { cells } = parseNotebook(frozen("format-1-data.json"));
  const files = (await Promise.all(cells.map(({ model, settings }) => dataFiles(findModel(model), settings)))).flat();
  expect(files.map(({ data }) => [...data].join("").replace(/^%.*\n/gm, ""))).toEqual([
    "2 2 3\n1 1 1\n1 2 -0.5\n2 2 3\n",
    "2 1\n8\n0\n",
    "0.5;0.48\n1.5;1\n2.5;0.6\n",
    "0.7\n1\n0.75\n",
  ]);
});

const anyText = fc.string({ unit: "binary", maxLength: 40 });
const anyCell = fc.oneof(
  anyText.map((markdown) => ({ kind: "text", markdown })),
  fc
    .tuple(fc.constantFrom(...MODELS), fc.double({ min: 1e-300, max: 1e300, noNaN: true }))
    .map(([model, finalTime]) => ({
      kind: "experiment",
      ...defaultExperiment(model),
      settings: { ...defaultsOf(model), ...(model.parameters.finalTime && { finalTime }) },
    })),
  fc.constantFrom(...START_HERE.cells),
);
const anyNotebook = fc.record({
  title: anyText,
  cells: fc.array(anyCell, { maxLength: 6 }).map((cells) => cells.map((cell, i) => ({ ...cell, id: `c${i}` }))),
});

test("any notebook survives the trip through a file and through a link", () => {
  const survives = fc.property(anyNotebook, (notebook) => {
    expect(readNotebookFile(strToU8(serializeNotebook(notebook, 2)))).toEqual(notebook);
    expect(decodeNotebook(encodeNotebook(notebook))).toEqual(notebook);
  });
  fc.assert(survives, { seed: 1 });
});

const mangled = (text) =>
  fc
    .tuple(fc.nat(text.length), fc.oneof(fc.nat(8), fc.nat(text.length)), fc.string({ maxLength: 3 }))
    .map(([at, cut, junk]) => text.slice(0, at) + junk + text.slice(at + cut));

function outcomeOf(read) {
  try {
    return read();
  } catch (error) {
    expect(error.name).toBe("InputError");
  }
}

test("a mangled link is the same notebook or a clear message, never another notebook", () => {
  fc.assert(
    fc.property(
      mangled(LINK),
      (link) => void expect([undefined, parseNotebook(FILE)]).toContainEqual(outcomeOf(() => decodeNotebook(link))),
    ),
    { seed: 1, numRuns: 500 },
  );
});

test("a mangled file is a clear message, or a notebook that can be saved and read again", () => {
  const isSound = fc.property(mangled(FILE), (text) => {
    const notebook = outcomeOf(() => readNotebookFile(strToU8(text)));
    if (notebook) expect(parseNotebook(serializeNotebook(notebook)).cells).toHaveLength(notebook.cells.length);
  });
  fc.assert(isSound, { seed: 1, numRuns: 1000 });
});

test("any JSON value in a cell's place costs only that cell, and is saved unchanged", () => {
  const isKept = fc.property(
    fc.jsonValue({ maxDepth: 3 }),
    (value) => serializeNotebook(parseNotebook(withCells([value]))) === withCells([value]),
  );
  fc.assert(isKept, { seed: 1 });
});

test.each([
  [{ kind: "experiment", model: "heat-9", settings: {} }, /no model "heat-9"/],
  [{ kind: "experiment", model: "riesz-bdf2", settings: { alpha: 7 }, extra: [1] }, /alpha must be/],
  [{ kind: "experiment", model: "riesz-bdf2", settings: {}, figures: ["__proto__"] }, /figures must name/],
  [
    { kind: "sweep", model: "riesz-bdf2", settings: {}, metric: "error", x: { key: "alpha", values: "0.1:1:1e9" } },
    /limit is 100,000/,
  ],
  [{ kind: "text" }, /"markdown" is missing/],
])("the faulty cell %j says why, and is kept whole", (cell, problem) => {
  const notebook = parseNotebook(withCells([cell]));
  expect(notebook.cells[0].problem).toMatch(problem);
  expect(JSON.parse(serializeNotebook(notebook)).cells).toEqual([cell]);
});

test.each([
  ["[1]", /not a PinT Lab notebook/],
  ["a,b\n1,2", /not a PinT Lab notebook/],
  ["<svg></svg>", /nor a picture/],
  [FILE.slice(0, 200), /cut off or damaged/],
  [FILE.replace('"version": 1', '"version": 2'), /newer format 2/],
  [withCells(Array(1001).fill(0)), /limit is 1000/],
  [withCells([]).replace("[]", `[${"[".repeat(1e5)}${"]".repeat(1e5)}]`), /levels deep/],
])("file %# is refused with its cause", (text, message) =>
  expect(() => readNotebookFile(strToU8(text))).toThrow(message),
);

test("a cut-off link, and one that inflates past the limit, say so", () => {
  expect(() => decodeNotebook(LINK.slice(0, -20))).toThrow(/cut off/);
  const bomb = Buffer.from(deflateSync(new Uint8Array(60e6), { level: 1 })).toString("base64url");
  expect(() => decodeNotebook(`${bomb}.${crc32(strToU8(bomb)).toString(16).padStart(8, "0")}`)).toThrow(
    /limit of 50 MB/,
  );
});

test("a file opens the same from any editor", () => {
  const windows = `\ufeff${FILE.replaceAll("\n", "\r\n")}`;
  for (const bytes of [
    Buffer.from(windows),
    Buffer.from(windows, "utf16le"),
    Buffer.from(windows, "utf16le").swap16(),
    Buffer.from(FILE, "utf16le"),
  ]) {
    expect(readNotebookFile(bytes)).toEqual(parseNotebook(FILE));
  }
});

// The one place where stored notebooks, from a file, a link or the browser's storage, become today's documents.
// `docs/notebook-format.md` is the specification. Whatever was written in a released format must open here for good.
import * as z from "zod/mini";
import { DATA_MARK, isPacked } from "../formats/dataset";
import { bytesText } from "../formats/numberText";
import type { Model } from "../model/model";
import type { Params } from "../model/parameter";
import { textParameter } from "../model/typed";
import { InputError, quote, readSettings } from "../model/validation";
import { modelOf } from "../models/registry";
import { methodOptions } from "./address";
import { MOST_CELLS, newId, type Cell, type Notebook } from "./document";
import { figureSchema, sweepFields, tableSchema } from "./figure/schema";
import { sweepGrid } from "./sweep";

const FORMAT = "pintlab-notebook";
const VERSION = 1;
export const LARGEST_NOTEBOOK = 50e6;
/** With a user's data, which are quick to read, it may be nearly as long as a string can be. */
export const LARGEST_WITH_DATA = 500e6;

export const tooLarge = (): InputError =>
  new InputError(
    `This notebook is larger than the limit of ${bytesText(LARGEST_NOTEBOOK)} (${bytesText(LARGEST_WITH_DATA)} in a file that holds your data).`,
  );

function lengthWithoutData(text: string): number {
  let length = text.length;
  for (let start = 0; (start = text.indexOf(`"${DATA_MARK}`, start) + 1) > 0;) {
    const end = text.indexOf('"', start);
    if (end > 0) length -= end - start;
  }
  return length;
}

// Loose objects keep the fields that this version does not know, so that they are saved again.
const [names, settings] = [z.array(z.string()), z.record(z.string(), z.unknown())];
const cellSchema = z.discriminatedUnion("kind", [
  z.looseObject({
    kind: z.literal("text"),
    markdown: z.string(),
    pictures: z.optional(z.record(z.string(), z.string())),
  }),
  z.looseObject({ kind: z.enum(["tables", "parallel"]), model: z.string() }),
  z.looseObject({
    kind: z.literal("experiment"),
    model: z.string(),
    settings,
    overlay: z._default(names, []),
    views: z._default(z.record(z.string(), z.string()), {}),
    pinned: z.optional(settings),
    controls: z.optional(names),
    figures: z.optional(names),
    hidesResults: z.optional(z.boolean()),
  }),
  z.looseObject({
    kind: z.literal("sweep"),
    model: z.string(),
    settings,
    ...sweepFields,
  }),
  figureSchema,
  tableSchema,
]);

function validSettings(model: Model, given: Record<string, unknown>): Params {
  const { settings, problems } = readSettings(model, given);
  if (problems.length > 0) throw new InputError(problems[0].message);
  return settings;
}

function knownNames(field: string, given: string[], allowed: string[]): string[] {
  const stray = given.find((name) => !allowed.includes(name));
  if (stray !== undefined)
    throw new InputError(`${field} must name some of ${allowed.join(", ")}, but it has ${quote(stray)}.`);
  return [...new Set(given)];
}

function readCell(original: unknown, id: string): Cell {
  const { data, error } = cellSchema.safeParse(original);
  if (!data) {
    const field = error.issues[0].path.join(".");
    const kinds = "Its kind must be text, experiment, sweep, figure, table, tables or parallel.";
    throw new InputError(
      field && field !== "kind" ? `Its field ${quote(field)} is missing or of the wrong type.` : kinds,
    );
  }
  if (data.kind === "text") return { ...data, id };
  const model = modelOf(data);
  if (data.kind === "sweep") {
    const cell = { ...data, id, settings: validSettings(model, data.settings) };
    sweepGrid(model, cell);
    return cell;
  }
  if (data.kind === "figure" || data.kind === "table")
    return { ...data, id, settings: validSettings(model, data.settings) };
  if (data.kind !== "experiment") return { ...data, id };
  return {
    ...data,
    id,
    settings: validSettings(model, data.settings),
    overlay: knownNames(
      "overlay",
      data.overlay,
      // A script may have lost a method that was being compared.
      textParameter(model)?.[1].text.isProgram ? data.overlay : methodOptions(model).map((option) => option.value),
    ),
    pinned: data.pinned && validSettings(model, data.pinned),
    controls:
      data.controls &&
      (textParameter(model) ? data.controls : knownNames("controls", data.controls, Object.keys(model.parameters))),
    figures: data.figures && knownNames("figures", data.figures, Object.keys(model.figures)),
  };
}

function restoreCells(originals: unknown[]): Cell[] {
  const taken = new Set<string>();
  return originals.map((original) => {
    const given = (original as { id?: unknown } | null)?.id;
    const id = typeof given === "string" && /^[\w-]{1,64}$/.test(given) && !taken.has(given) ? given : newId();
    taken.add(id);
    try {
      return readCell(original, id);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return { id, kind: "unreadable", problem: error.message, original };
    }
  });
}

/** No notebook nests this deep, and much deeper data could not be written out again. */
const DEEPEST = 64;

const nestsWithin = (value: unknown, depth: number): boolean =>
  typeof value !== "object" ||
  value === null ||
  (depth > 0 && Object.values(value).every((item) => nestsWithin(item, depth - 1)));

/** Throws an `InputError` if the text is no notebook at all. A faulty cell costs only itself. */
export function parseNotebook(text: string): Notebook {
  if (text.length > LARGEST_WITH_DATA || lengthWithoutData(text) > LARGEST_NOTEBOOK) throw tooLarge();
  let data: Record<string, unknown> | null;
  try {
    data = JSON.parse(text) as typeof data;
  } catch (error) {
    const what = text.includes(FORMAT) ? "This notebook is cut off or damaged" : "This is not a PinT Lab notebook";
    throw new InputError(`${what}: it is not valid JSON (${(error as Error).message.slice(0, 100)}).`);
  }
  const {
    format,
    version,
    title = "Untitled",
    cells,
    ...others
  } = data?.format === FORMAT ? data : ({} as Record<string, unknown>);
  if (!format) throw new InputError(`This is not a PinT Lab notebook: it has no "format": "${FORMAT}".`);
  if (typeof version === "number" && version > VERSION) {
    throw new InputError(
      `This notebook has the newer format ${version}, and this PinT Lab reads up to format ${VERSION}. Update PinT Lab to open it.`,
    );
  }
  if (version !== VERSION)
    throw new InputError(`This notebook's version must be ${VERSION}, but it is ${quote(version)}.`);
  if (typeof title !== "string" || !Array.isArray(cells))
    throw new InputError("This notebook is damaged: its title must be text, and its cells a list.");
  if (cells.length > MOST_CELLS)
    throw new InputError(`This notebook has ${cells.length} cells, and the limit is ${MOST_CELLS}.`);
  if (!nestsWithin(data, DEEPEST))
    throw new InputError(`This notebook nests its data more than ${DEEPEST} levels deep.`);
  return { ...others, title, cells: restoreCells(cells) };
}

/** Throws an `InputError` where the result could not be opened again. */
export function serializeNotebook({ title, cells, ...others }: Notebook, indent = 0): string {
  const stored = cells.map((cell) => (cell.kind === "unreadable" ? cell.original : cell));
  let data = 0;
  const count = (_: string, value: unknown) => {
    if (isPacked(value) && (data += value.length) > LARGEST_WITH_DATA - LARGEST_NOTEBOOK) throw tooLarge();
    return value;
  };
  return JSON.stringify({ format: FORMAT, version: VERSION, title, ...others, cells: stored }, count, indent);
}

import "fake-indexeddb/auto";
import fc from "fast-check";
import { expect, test } from "vitest";
import { packDataset } from "../formats/dataset";
import { isData, isFormula } from "../model/parameter";
import { InputError, defaultsOf } from "../model/validation";
import { MODELS, findModel } from "../models/registry";
import { Autosave } from "./autosave";
import { addCell, duplicateCell, switchPaper } from "./cells";
import { defaultExperiment, paperNotebook } from "./document";
import { choosePreset, fileSettings, followLink, keepInputs, openRun, openTableEntry, resetExperiment } from "./edits";
import { parseNotebook, serializeNotebook } from "./file";
import { create, duplicate, list, load, moveToBin, notebookOf, rename, takeFromBin } from "./storage";
import { createNotebookStore } from "./store";
import { listVersions, versionFile } from "./versions";

const copyOf = async (model) => paperNotebook(model, await model.lesson(), defaultExperiment(model));
const cellsOf = (store) => store.getState().notebook.cells;
const reloaded = (store) => createNotebookStore(parseNotebook(serializeNotebook(store.getState().notebook)));
const linksIn = ({ markdown }) => [...markdown.matchAll(/]\(\?([^()\s]*)\)/g)].map(([, query]) => query);
const dataset = (kind, name, rows, seed = 0) =>
  packDataset({ kind, name, summary: "", rows, columns: 1 }, Array(rows).fill(seed));

test("an opened run gives way to the next, unless it was edited", () => {
  const model = findModel("riesz-bdf2");
  let store = createNotebookStore({ title: "", cells: [] });
  const sweep = addCell(store, "sweep");
  const open = (alpha) => openRun(store, sweep.id, model.id, { ...defaultsOf(model), alpha });
  open(0.1);
  store = reloaded(store);
  store.getState().updateCell(open(0.2), { overlay: ["none"] });
  [0.3, 0.2, 0.2].forEach(open);
  const runs = cellsOf(store).slice(1);
  expect(runs.map(({ settings, overlay }) => [settings.alpha, overlay])).toEqual([
    [0.2, []],
    [0.2, ["none"]],
  ]);
});

test("a preset's sweep gives way to the next preset, unless it was edited", async () => {
  const model = findModel("porous-medium");
  let store = createNotebookStore(await copyOf(model));
  const choose = (name) =>
    choosePreset(
      store,
      cellsOf(store)[0],
      model.presets.find((preset) => preset.name.startsWith(name)),
    );
  const sweeps = () => cellsOf(store).filter(({ kind }) => kind === "sweep");
  choose("Fig. 2, Dirichlet");
  store = reloaded(store);
  choose("Fig. 1");
  expect(sweeps()).toEqual([]);
  store.getState().updateCell(choose("Fig. 2, Dirichlet"), { heatMap: true });
  const edited = sweeps();
  choose("Fig. 2, Dirichlet");
  expect(sweeps()).toHaveLength(2);
  choose("Fig. 1");
  expect(sweeps()).toEqual(edited);
});

test.each([true, false])("a lesson's link finds its own paper's experiment (the text names it: %s)", async (named) => {
  const store = createNotebookStore(await copyOf(findModel("riesz-bdf2")));
  if (!named) store.getState().updateCell("lesson", { model: undefined });
  const wave = MODELS.find(({ id }) => id.startsWith("wave"));
  switchPaper(store, addCell(store, "experiment", "experiment"), wave);
  const [, waves, lesson] = cellsOf(store);
  followLink(store, lesson, "alpha=1");
  expect(cellsOf(store)[0].settings.alpha).toBe(1);
  store.getState().removeCell("experiment");
  followLink(store, lesson, "alpha=1");
  expect(cellsOf(store).slice(0, 3)).toMatchObject([waves, lesson, { model: "riesz-bdf2", settings: { alpha: 1 } }]);
});

test("a file of the wrong size does not replace a good one, but a new K may", () => {
  const model = findModel("own-problem");
  const matrix = (rows) => dataset("matrix", "a.mtx", rows);
  const settings = { ...defaultsOf(model), stiffness: matrix(4), mass: matrix(4), method: "parareal", scheme: "bdf2" };
  expect(() => fileSettings(model, settings, "mass", matrix(3))).toThrow(/3 rows/);
  expect(fileSettings(model, settings, "stiffness", matrix(3))).toEqual({ stiffness: matrix(3), operator: "matrices" });
});

test("a link tried in a talk leaves a cell only where something was typed", () => {
  const [cell] = paperNotebook(findModel("own-problem"), "", defaultExperiment(findModel("own-problem"))).cells;
  const store = createNotebookStore({ title: "", cells: [] });
  const trial = createNotebookStore({ title: "", cells: [cell] });
  for (const change of [{ nt: 8 }, { reaction: "3" }]) {
    trial.getState().updateCell(cell.id, { settings: { ...cell.settings, ...change } });
    keepInputs(trial, store, undefined);
  }
  expect(cellsOf(store)).toMatchObject([{ settings: { reaction: "3" } }]);
});

const PAPERS = ["own-problem", "inverse-source-direct", "porous-medium", "riesz-bdf2"].map(findModel);

/** A reader with one open tab. `made` is all that they typed or loaded, and `touched` the cells that they edited. */
class Reader {
  made = [];
  touched = new Set();

  async open(id) {
    await this.autosave?.stop();
    const record = await load(id);
    this.id = id;
    this.store = createNotebookStore(notebookOf(record));
    this.autosave = new Autosave(this.store, record, () => {});
  }

  /** Text that occurs nowhere else. */
  invent(make = (n) => `Something of my own, number ${n}.`) {
    this.made.push(make(this.made.length + 1000));
    return this.made.at(-1);
  }

  change(cell, change, control) {
    this.touched.add(cell.id);
    this.store.getState().updateCell(cell.id, change, control);
  }

  async reachable() {
    await this.autosave.stop();
    const files = [];
    for (const { id, file } of (await list()).filter((record) => this.owns.includes(record.id)))
      files.push(file, ...(await Promise.all((await listVersions(id)).map(versionFile))));
    return files.map((file) => serializeNotebook(parseNotebook(file))).join();
  }
}

const pick = (items, n) => items[n % items.length];
const keysOf = (cell, test) => Object.keys(cell.settings).filter((key) => test(findModel(cell.model).parameters[key]));
/** An action on the `n`th cell of some kinds, if there is one. */
const on = (kinds, act) => (reader, n, m) => {
  const cell = pick(
    cellsOf(reader.store).filter(({ kind }) => !kinds || kinds.includes(kind)),
    n,
  );
  if (cell) act(reader, cell, m);
  return cell;
};

/** These must leave in the notebook every file, every edited cell and every other paper's experiment. */
const HARMLESS = {
  preset: on(["experiment"], ({ store }, cell, m) => choosePreset(store, cell, pick(findModel(cell.model).presets, m))),
  reset: on(["experiment"], ({ store }, cell) =>
    store.getState().updateCell(cell.id, resetExperiment(findModel(cell.model), cell)),
  ),
  link: on(["text"], ({ store }, cell, m) => linksIn(cell).length && followLink(store, cell, pick(linksIn(cell), m))),
  point: on(["sweep"], ({ store }, cell, m) =>
    openRun(store, cell.id, cell.model, { ...cell.settings, nx: 8 << (m % 3) }),
  ),
  entry: on(["tables"], ({ store }, { id, model }) =>
    openTableEntry(store, id, findModel(model), defaultsOf(findModel(model))),
  ),
};

const OTHERS = {
  add: (reader, n, m) =>
    addCell(
      reader.store,
      pick(["text", "experiment", "sweep", "figure", "table"], m),
      pick(cellsOf(reader.store), n)?.id,
    ),
  append: on(["text"], (reader, cell) => reader.change(cell, { markdown: cell.markdown + reader.invent() }, "text")),
  overwrite: on(["text"], (reader, cell) =>
    reader.change(
      cell,
      { markdown: reader.invent((n) => String(n).repeat(8).split("").reverse().join("") + n) },
      "text",
    ),
  ),
  formula: on(["experiment", "sweep", "figure", "table"], (reader, cell, m) => {
    const key = pick(keysOf(cell, isFormula), m);
    if (key) reader.change(cell, { settings: { ...cell.settings, [key]: reader.invent((n) => `1.${n}7 + x`) } }, key);
  }),
  file: on(["experiment", "sweep"], (reader, cell, m) => {
    const model = findModel(cell.model);
    const key = pick(keysOf(cell, isData), m);
    if (!key) return;
    const value = dataset(model.parameters[key].file.kinds[0], "mine", m % 5 ? 8 : 9, reader.made.length);
    try {
      reader.change(cell, { settings: { ...cell.settings, ...fileSettings(model, cell.settings, key, value) } }, key);
      reader.invent(() => value);
    } catch (error) {
      expect(error).toBeInstanceOf(InputError);
    }
  }),
  removeFile: on(["experiment"], (reader, cell, m) => {
    const key = pick(keysOf(cell, isData), m);
    if (key) reader.store.getState().updateCell(cell.id, { settings: { ...cell.settings, [key]: "" } }, key);
  }),
  sweepValues: on(["sweep"], (reader, cell) =>
    reader.change(cell, { x: { key: "nx", values: reader.invent((n) => `8,${n},16`) }, by: undefined }),
  ),
  pin: on(["experiment"], ({ store }, cell) =>
    store.getState().updateCell(cell.id, { pinned: cell.pinned ? undefined : cell.settings }),
  ),
  paper: on(["experiment", "sweep", "table"], ({ store }, cell, m) => switchPaper(store, cell, pick(PAPERS, m))),
  duplicate: on(undefined, ({ store }, cell) => duplicateCell(store, cell)),
  move: on(undefined, ({ store }, cell, m) => store.getState().moveCell(cell.id, m % cellsOf(store).length)),
  remove: on(undefined, ({ store }, cell) => store.getState().removeCell(cell.id)),
  undo: ({ store }) => store.getState().undo(),
  redo: ({ store }) => store.getState().redo(),
  reload: (reader) => reader.open(reader.id),
  async restore(reader, n) {
    await reader.autosave.flush();
    const version = pick(await listVersions(reader.id), n);
    if (version) reader.autosave.restore(parseNotebook(await versionFile(version)));
  },
  async copy(reader) {
    reader.owns.push(await duplicate(reader.store.getState().notebook));
    await reader.open(reader.owns.at(-1));
  },
  switchNotebook: (reader, n) => reader.open(pick(reader.owns, n)),
  bin: (reader, n) => moveToBin(pick(reader.owns, n)),
  unbin: (reader, n) => takeFromBin(pick(reader.owns, n)),
  async rename(reader) {
    await reader.autosave.flush();
    await rename(await load(reader.id), reader.invent());
    await reader.open(reader.id);
  },
};

function expectHarmless(reader, before, source) {
  const after = cellsOf(reader.store);
  const text = JSON.stringify(after);
  for (const file of reader.made.filter(
    (made) => made.startsWith("pintlab-data") && JSON.stringify(before).includes(made),
  ))
    expect(text).toContain(file);
  const isOwnWork = (cell) =>
    reader.made.some((made) => JSON.stringify(cell).includes(made)) && reader.touched.has(cell.id);
  for (const cell of before) {
    const now = after.find(({ id }) => id === cell.id);
    if (cell.kind === "text" || (source?.model && cell.model !== source.model)) expect(now).toEqual(cell);
    else if (isOwnWork(cell)) expect(now).toBeDefined();
  }
}

test("after any sequence of actions, all that was typed or loaded can be reached", { timeout: 120_000 }, async () => {
  const names = [
    ...Object.keys({ ...HARMLESS, ...OTHERS }),
    ...Object.keys(HARMLESS),
    "file",
    "file",
    "formula",
    "add",
  ];
  const step = fc.tuple(fc.constantFrom(...names), fc.nat(99), fc.nat(99));
  const property = fc.asyncProperty(
    fc.nat(PAPERS.length - 1),
    fc.array(step, { maxLength: 45, size: "max" }),
    async (paper, steps) => {
      const reader = new Reader();
      reader.owns = [await create(await copyOf(PAPERS[paper]))];
      await reader.open(reader.owns[0]);
      for (const [name, n, m] of steps) {
        const before = cellsOf(reader.store);
        const source = await (HARMLESS[name] ?? OTHERS[name])(reader, n, m);
        if (name in HARMLESS) expectHarmless(reader, before, source);
      }
      const reachable = await reader.reachable();
      expect(reader.made.filter((made) => !reachable.includes(made))).toEqual([]);
    },
  );
  await fc.assert(property, { seed: 2718, numRuns: 200 });
});

import "fake-indexeddb/auto";
import { readFileSync } from "node:fs";
import { zipSync } from "fflate";
import { openDB } from "idb";
import { afterEach, expect, test, vi } from "vitest";
import { Autosave } from "./autosave";
import { parseNotebook, serializeNotebook } from "./file";
import { readNotebookFile } from "./link";
import {
  create,
  deleteForGood,
  leaveUnsaved,
  list,
  load,
  moveToBin,
  notebookOf,
  recordOf,
  save,
  takeFromBin,
} from "./storage";
import { createNotebookStore } from "./store";
import { ALWAYS_KEPT, MOST_ALIKE, keepVersion, listVersions, versionFile } from "./versions";

const FILES = ["format-1", "format-1-data"].map((name) => readFileSync(`src/notebook/frozen/${name}.json`, "utf8"));
const notebook = { title: "B", cells: [{ id: "a", kind: "text", markdown: "a" }] };
const daysPass = (days) => vi.setSystemTime(Date.now() + days * 24 * 3600e3);

afterEach(() => {
  vi.useRealTimers();
  vi.restoreAllMocks();
  vi.unstubAllGlobals();
});

async function openTab(id) {
  const record = await load(id);
  const tab = { store: createNotebookStore(notebookOf(record)), status: "" };
  tab.autosave = new Autosave(tab.store, record, (status) => (tab.status = status));
  return tab;
}

test("the first release's database opens whole, even while that release holds it open", async () => {
  const old = await openDB("pintlab", 1, { upgrade: (db) => db.createObjectStore("notebooks", { keyPath: "id" }) });
  const records = FILES.map((file, i) => ({
    id: `old${i}`,
    title: JSON.parse(file).title,
    revision: 7,
    updated: 9 - i,
    file,
  }));
  for (const record of records) await old.put("notebooks", record);
  expect(await list()).toEqual(records);
  const tab = await openTab("old1");
  tab.store.getState().edit({ cells: [] });
  await tab.autosave.stop();
  expect((await old.get("notebooks", "old1")).revision).toBe(8);
  const [version] = await listVersions("old1");
  expect(await versionFile(version)).toBe(serializeNotebook(parseNotebook(FILES[1])));
  expect(JSON.stringify(version)).not.toContain(/"(pintlab-data[^"]*)"/.exec(FILES[1])[1]);
  old.close();
});

test("the bin holds a notebook and its versions for 30 days", async () => {
  const id = await create(notebook);
  await keepVersion(id, FILES[0], "test");
  await moveToBin(id);
  await takeFromBin(id);
  await deleteForGood(id);
  await moveToBin(id);
  const left = async () => [(await list()).some((record) => record.id === id), (await listVersions(id)).length];
  daysPass(29.9);
  expect(await left()).toEqual([true, 1]);
  daysPass(0.2);
  expect(await left()).toEqual([false, 0]);
});

test("many versions of one kind leave the others, and age leaves the newest", async () => {
  await keepVersion("busy", FILES[1], "data");
  for (let i = 0; i < MOST_ALIKE + 5; i++) await keepVersion("busy", String(i), "text");
  const versions = await listVersions("busy");
  expect(versions).toHaveLength(MOST_ALIKE + 1);
  expect(await versionFile(versions.at(-1))).toBe(FILES[1]);
  daysPass(31);
  await keepVersion("busy", "", "text");
  expect(await listVersions("busy")).toHaveLength(ALWAYS_KEPT);
});

test("a tab learns that its notebook was deleted, and can save it again", async () => {
  const id = await create(notebook);
  const tab = await openTab(id);
  await moveToBin(id);
  await vi.waitFor(() => expect(tab.status).toBe("deleted"));
  await deleteForGood(id);
  await tab.autosave.saveAgain();
  expect([tab.status, notebookOf(await load(id))]).toEqual(["saved", notebook]);
  await tab.autosave.stop();
});

test("a connection that the browser closed is opened again", async () => {
  const transaction = vi.spyOn(IDBDatabase.prototype, "transaction");
  const id = await create(notebook);
  transaction.mock.contexts[0].close();
  expect(await save(recordOf(id, notebook, 2), 1)).toBe("saved");
});

test("a closing tab's conflicting work is recovered once, and keeps its mark through an edit", async () => {
  const local = Object.create({
    setItem: (key, value) => (local[key] = value),
    getItem: (key) => local[key] ?? null,
    removeItem: (key) => Reflect.deleteProperty(local, key),
  });
  vi.stubGlobal("localStorage", local);
  const id = await create(notebook);
  await save(recordOf(id, notebook, 2), 1);
  leaveUnsaved(recordOf(id, { ...notebook, cells: [] }, 2));
  await Promise.all([list(), list()]);
  const recovered = (await list()).filter(({ title }) => title === "B (recovered)");
  expect(recovered).toHaveLength(1);
  const tab = await openTab(recovered[0].id);
  tab.store.getState().insertCell(notebook.cells[0]);
  await tab.autosave.stop();
  expect(await load(recovered[0].id)).toMatchObject({ title: "B (recovered)", revision: 3 });
});

test("a zip is called one", () => {
  expect(() => readNotebookFile(zipSync({ "notebook.json": Buffer.from(FILES[0]) }))).toThrow(/zip archive.*unpack/);
});

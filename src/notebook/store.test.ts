import "fake-indexeddb/auto";
import { expect, test, vi } from "vitest";
import { Autosave } from "./autosave";
import { create, list, load } from "./storage";
import { createNotebookStore } from "./store";

const text = (id) => ({ id, kind: "text", markdown: id });
const notebook = { title: "t", cells: ["a", "b", "c"].map(text) };
const ids = (store) =>
  store
    .getState()
    .notebook.cells.map((cell) => cell.id)
    .join("");

test("adding, moving and deleting can be undone and redone", () => {
  const store = createNotebookStore(notebook);
  const { insertCell, moveCell, removeCell, undo, redo } = store.getState();
  const seen = [
    () => insertCell(text("d"), "a"),
    () => moveCell("a", 3),
    () => removeCell("b"),
    undo,
    undo,
    undo,
    undo,
    redo,
  ].map((act) => (act(), ids(store)));
  expect(seen).toEqual(["adbc", "dbca", "dca", "dbca", "adbc", "abc", "abc", "adbc"]);
});

test("one drag is one undo step, however slow, and the next drag is another", () => {
  vi.useFakeTimers();
  const store = createNotebookStore(notebook);
  const { updateCell, setDragging, undo } = store.getState();
  for (const drag of [
    ["1", "2", "3"],
    ["4", "5"],
  ]) {
    setDragging("a");
    for (const markdown of drag) {
      vi.advanceTimersByTime(5000);
      updateCell("a", { markdown }, "slider");
    }
    setDragging(undefined);
  }
  vi.useRealTimers();
  expect([undo, undo].map((act) => (act(), store.getState().notebook.cells[0].markdown))).toEqual(["3", "a"]);
});

async function openTab(id) {
  const tab = { store: createNotebookStore(notebook), status: "" };
  const autosave = new Autosave(tab.store, await load(id), (status) => (tab.status = status));
  const retitle = async (title) => {
    tab.store.getState().edit({ title });
    await autosave.flush();
    return tab.status;
  };
  return retitle;
}

test("a second tab does not overwrite the first", async () => {
  const id = await create(notebook);
  const [first, second] = [await openTab(id), await openTab(id)];
  expect([await first("one"), await second("two"), await first("three")]).toEqual(["saved", "conflict", "saved"]);
  expect((await load(id)).title).toBe("three");
});

test("when storage is full the work stays in memory, and is saved once there is room", async () => {
  const id = await create(notebook);
  const retitle = await openTab(id);
  vi.spyOn(IDBObjectStore.prototype, "put").mockImplementationOnce(() => {
    throw new DOMException("full", "QuotaExceededError");
  });
  expect(await retitle("kept")).toBe("memory-only");
  expect((await list()).filter((record) => record.id === id).map((record) => record.title)).toEqual(["kept"]);
  expect(await retitle("stored")).toBe("saved");
});

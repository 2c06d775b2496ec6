import { ChartLine, Columns3, Redo2, SlidersHorizontal, Table, Type, Undo2 } from "lucide-react";
import { useEffect, useState, type ReactNode } from "react";
import { addCell, type NewKind } from "../../notebook/cells";
import { MOST_CELLS } from "../../notebook/document";
import { useTitle } from "../common/hooks";
import { IconButton } from "../common/IconButton";
import { Notice } from "../common/Notice";
import { scrollToCell, useNotebook, useNotebookStore } from "./context";
import { EditableCell } from "./EditableCell";

/** In a short notebook all the text is typeset at once, so that the browser can search it. */
const EAGER_TEXT_CELLS = 30;

export function Editor({ status, children }: { status: ReactNode; children?: ReactNode }) {
  const store = useNotebookStore();
  const { title, cells } = useNotebook((state) => state.notebook);
  const [canUndo, canRedo] = [
    useNotebook((state) => state.past.length > 0),
    useNotebook((state) => state.future.length > 0),
  ];
  const { edit, undo, redo } = store.getState();
  const [selected, setSelected] = useState<string>();
  const [editing, setEditing] = useState<string>();
  const full = cells.length >= MOST_CELLS;
  useTitle(title.slice(0, 100));

  useEffect(() => {
    function onKey(event: KeyboardEvent) {
      const key = event.key.toLowerCase();
      // A text box has its own undo.
      if (
        !(event.ctrlKey || event.metaKey) ||
        !"zy".includes(key) ||
        (event.target as HTMLElement).matches('textarea, [type="text"]')
      )
        return;
      event.preventDefault();
      (key === "y" || event.shiftKey ? redo : undo)();
    }
    addEventListener("keydown", onKey);
    return () => removeEventListener("keydown", onKey);
  }, [undo, redo]);

  function add(kind: NewKind) {
    const cell = addCell(store, kind, selected);
    scrollToCell(cell.id);
    setSelected(cell.id);
    setEditing(cell.id);
  }

  return (
    <article className="notebook">
      <header>
        <h1>
          <input
            type="text"
            aria-label="Title"
            placeholder="Untitled"
            value={title}
            onChange={(event) => edit({ title: event.target.value }, "title")}
          />
          <span className="printed-title">{title}</span>
        </h1>
        <span className="status">{status}</span>
      </header>
      <div className="edit-bar">
        <IconButton worded icon={Type} label="Add text" disabled={full} onClick={() => add("text")} />
        <IconButton
          worded
          icon={SlidersHorizontal}
          label="Add experiment"
          disabled={full}
          onClick={() => add("experiment")}
        />
        <IconButton worded icon={ChartLine} label="Add sweep" disabled={full} onClick={() => add("sweep")} />
        <IconButton worded icon={Columns3} label="Add figure" disabled={full} onClick={() => add("figure")} />
        <IconButton worded icon={Table} label="Add table" disabled={full} onClick={() => add("table")} />
        <IconButton icon={Undo2} label="Undo" data-repeats disabled={!canUndo} onClick={undo} />
        <IconButton icon={Redo2} label="Redo" data-repeats disabled={!canRedo} onClick={redo} />
        {children}
        {full && <Notice>A notebook holds at most {MOST_CELLS} cells.</Notice>}
      </div>
      {cells.map((cell, index) => (
        <EditableCell
          key={cell.id}
          {...{ cell, index }}
          isLast={index === cells.length - 1}
          eager={cell.kind === "unreadable" || (cell.kind === "text" && index < EAGER_TEXT_CELLS)}
          selected={cell.id === selected}
          editing={cell.id === editing}
          onSelect={setSelected}
          onEdit={setEditing}
        />
      ))}
      {cells.length === 0 && <p className="empty">This notebook is empty. Add some text, an experiment or a sweep.</p>}
    </article>
  );
}

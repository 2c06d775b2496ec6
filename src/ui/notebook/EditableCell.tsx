import { ArrowDown, ArrowUp, CopyPlus, GripVertical, Pencil, SlidersHorizontal, Trash2 } from "lucide-react";
import { memo, useState, type DragEvent } from "react";
import { duplicateCell } from "../../notebook/cells";
import type { Cell } from "../../notebook/document";
import { IconButton } from "../common/IconButton";
import { useMode } from "../mode";
import { PaperPicker, ShownParts } from "./CellOptions";
import { CellView } from "./CellView";
import { scrollToCell, useNotebookStore } from "./context";
import { TextEditor } from "./TextEditor";

const CELL_TYPE = "application/x-pintlab-cell";

interface Props {
  cell: Cell;
  index: number;
  isLast: boolean;
  eager: boolean;
  selected: boolean;
  editing: boolean;
  onSelect(id: string): void;
  onEdit(id: string | undefined): void;
}

export const EditableCell = memo(function EditableCell({
  cell,
  index,
  isLast,
  eager,
  selected,
  editing,
  onSelect,
  onEdit,
}: Props) {
  const store = useNotebookStore();
  const { moveCell, removeCell } = store.getState();
  const [choosing, setChoosing] = useState(false);
  const [dropping, setDropping] = useState(false);
  // A double click that began on a button, or on another cell that was here, opens no editor.
  const [pressed, setPressed] = useState(false);
  const printing = useMode((state) => state.mode === "printing");
  const move = (step: number) => {
    const focused = document.activeElement as HTMLElement | null;
    moveCell(cell.id, index + step);
    scrollToCell(cell.id);
    // Moving an element in the page takes the focus from it.
    requestAnimationFrame(() => focused?.focus({ preventScroll: true }));
  };
  const whenCell = (handle: (event: DragEvent) => void) => (event: DragEvent) => {
    if (!event.dataTransfer.types.includes(CELL_TYPE)) return;
    event.preventDefault();
    handle(event);
  };

  return (
    <div
      className="editable"
      role="group"
      aria-label={`Cell ${index + 1}`}
      tabIndex={-1}
      data-kind={cell.kind}
      data-selected={selected || undefined}
      data-dropping={dropping || undefined}
      onFocus={() => onSelect(cell.id)}
      onMouseDown={({ detail, target }) => detail === 1 && setPressed(!(target as Element).closest("button, a"))}
      onDoubleClick={() => cell.kind === "text" && pressed && onEdit(cell.id)}
      onKeyDown={(event) => {
        if (
          !event.altKey ||
          (event.key !== "ArrowUp" && event.key !== "ArrowDown") ||
          (event.target as HTMLElement).matches("select, textarea")
        )
          return;
        event.preventDefault();
        move(event.key === "ArrowUp" ? -1 : 1);
      }}
      onMouseLeave={() => setPressed(false)}
      onDragOver={whenCell(() => setDropping(true))}
      onDragLeave={() => setDropping(false)}
      onDrop={whenCell((event) => {
        setDropping(false);
        moveCell(event.dataTransfer.getData(CELL_TYPE), index);
      })}
    >
      <div className="cell-tools">
        {(cell.kind === "experiment" || cell.kind === "sweep" || cell.kind === "table") && <PaperPicker cell={cell} />}
        {cell.kind === "experiment" && (
          <IconButton
            icon={SlidersHorizontal}
            label="Choose controls and figures"
            aria-expanded={choosing}
            onClick={() => setChoosing(!choosing)}
          />
        )}
        {cell.kind === "text" && (
          <IconButton icon={Pencil} label="Edit" onClick={() => onEdit(editing ? undefined : cell.id)} />
        )}
        <span
          className="grip"
          draggable
          title="Drag to move"
          onDragStart={(event) => event.dataTransfer.setData(CELL_TYPE, cell.id)}
        >
          <GripVertical size={15} />
        </span>
        <IconButton icon={ArrowUp} label="Move up" aria-disabled={index === 0} onClick={() => move(-1)} />
        <IconButton icon={ArrowDown} label="Move down" aria-disabled={isLast} onClick={() => move(1)} />
        <IconButton icon={CopyPlus} label="Duplicate" onClick={() => scrollToCell(duplicateCell(store, cell))} />
        <IconButton icon={Trash2} label="Delete" onClick={() => removeCell(cell.id)} />
      </div>
      {choosing && cell.kind === "experiment" && <ShownParts cell={cell} />}
      <CellView cell={cell} eager={eager}>
        {cell.kind === "text" && editing && !printing && <TextEditor cell={cell} onDone={() => onEdit(undefined)} />}
      </CellView>
    </div>
  );
});

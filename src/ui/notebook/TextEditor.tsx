import { useState, type SyntheticEvent } from "react";
import { bytesText } from "../../formats/numberText";
import type { TextCell } from "../../notebook/document";
import { isPicture, LARGEST_PICTURE, withPicture } from "../../notebook/notes";
import { Notice } from "../common/Notice";
import { useNotebookStore } from "./context";

const dataUrlOf = (file: File) =>
  new Promise<unknown>((resolve) => {
    const reader = new FileReader();
    reader.onloadend = () => resolve(reader.result ?? "unreadable");
    reader.readAsDataURL(file);
  });

export function TextEditor({ cell, onDone }: { cell: TextCell; onDone(): void }) {
  const store = useNotebookStore();
  const { updateCell } = store.getState();
  const [problem, setProblem] = useState<string>();
  async function insert(file: File, at: number) {
    const source = file.size <= LARGEST_PICTURE && (await dataUrlOf(file));
    setProblem(undefined);
    if (!source)
      return setProblem(`This picture has ${bytesText(file.size)}, and the limit is ${bytesText(LARGEST_PICTURE)}.`);
    if (!isPicture(source)) return setProblem("A note takes PNG, JPEG, GIF and WebP pictures.");
    // The text may have grown while the file was read.
    const now = store.getState().notebook.cells.find(({ id }) => id === cell.id);
    if (now?.kind === "text") updateCell<TextCell>(cell.id, withPicture(now, source, at));
  }
  function take(event: SyntheticEvent<HTMLTextAreaElement>, data: DataTransfer) {
    // A spreadsheet puts a picture of the cells on the clipboard too.
    if (!data.files[0] || (event.type === "paste" ? data.getData("text") : !data.files[0].type.startsWith("image/")))
      return;
    event.preventDefault();
    void insert(data.files[0], event.currentTarget.selectionStart);
  }
  return (
    <div className="text-editor">
      <textarea
        autoFocus
        aria-label="Markdown"
        placeholder="Write in Markdown, with $formulas$ between dollar signs. Pictures can be pasted."
        rows={Math.max(3, cell.markdown.split("\n", 30).length + 1)}
        value={cell.markdown}
        onChange={(event) => updateCell<TextCell>(cell.id, { markdown: event.target.value }, "text")}
        onPaste={(event) => take(event, event.clipboardData)}
        onDrop={(event) => take(event, event.dataTransfer)}
        onKeyDown={(event) => {
          if (event.key !== "Escape" && !(event.key === "Enter" && event.shiftKey)) return;
          event.preventDefault();
          onDone();
        }}
      />
      {problem && <Notice onDismiss={() => setProblem(undefined)}>{problem}</Notice>}
      <button onClick={onDone}>
        Done <kbd>Shift+Enter</kbd>
      </button>
    </div>
  );
}

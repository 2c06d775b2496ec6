import { useEffect, useState } from "react";
import { create } from "zustand";
import { Dialog } from "./common/Dialog";
import { Notice } from "./common/Notice";
import { dataTargets, dataTargetsFor, pastedFile, type DataTarget } from "./dataTargets";

const NOTEBOOK_NAME = /\.(json|svg|png)$/i;

const useProblem = create<{ problem?: string }>(() => ({}));

/** Stores a notebook file, or an exported picture, as a new notebook, and opens that. */
export async function openFile(file: File): Promise<void> {
  try {
    const { importFile } = await import("./notebook/actions");
    await importFile(file);
    useProblem.setState({ problem: undefined });
  } catch (error) {
    useProblem.setState({ problem: `${file.name}: ${(error as Error).message}` });
  }
}

interface Question {
  file: File;
  targets: DataTarget[];
}

function WhichBox({ file, targets, onClose }: Question & { onClose(): void }) {
  function choose({ take }: DataTarget) {
    onClose();
    take(file);
  }
  return (
    <Dialog title={targets.length > 1 ? "Which is it?" : "Replace your data?"} onClose={onClose}>
      <p>
        Use <b>{file.name}</b> as:
      </p>
      <div className="answers">
        {targets.map((target) => (
          <button key={target.label} onClick={() => choose(target)}>
            {target.label}
            {target.holds && <span className="aside"> in place of {target.holds}</span>}
          </button>
        ))}
      </div>
    </Dialog>
  );
}

/** Lets a file be dropped, and data be pasted, anywhere on the app. */
export function FileDrop() {
  const [hovering, setHovering] = useState(false);
  const problem = useProblem((state) => state.problem);
  const [question, setQuestion] = useState<Question>();
  useEffect(() => {
    const stop = new AbortController();
    function offer(file: File, { targets, certain }: ReturnType<typeof dataTargetsFor>) {
      if (certain) targets[0].take(file);
      else if (targets.length > 0) setQuestion({ file, targets });
    }
    const on = (type: "dragover" | "dragleave" | "drop", handle: (event: DragEvent) => void) =>
      addEventListener(
        type,
        (event) => {
          if (!event.dataTransfer?.types.includes("Files")) return;
          // A note has taken it as a picture.
          if (type === "drop" && event.defaultPrevented) return setHovering(false);
          event.preventDefault();
          handle(event);
        },
        stop,
      );
    on("dragover", () => setHovering(true));
    on("dragleave", (event) => setHovering(event.relatedTarget !== null));
    on("drop", async (event) => {
      setHovering(false);
      const files = [...(event.dataTransfer?.files ?? [])];
      const meant = dataTargetsFor(event);
      const data = meant.targets.length > 0 ? files.filter(({ name }) => !NOTEBOOK_NAME.test(name)) : [];
      useProblem.setState({
        problem: data.length > 1 ? "Drop one data file at a time, on the box that it is for." : undefined,
      });
      if (data.length === 1) offer(data[0], meant);
      for (const file of files.filter((file) => !data.includes(file))) await openFile(file);
    });
    addEventListener(
      "paste",
      (event) => {
        const [file = undefined] = event.clipboardData?.files ?? [];
        const text = event.clipboardData?.getData("text");
        if ((event.target as Element).closest?.("textarea, [type=text], [type=search]")) return;
        // A spreadsheet puts a picture of the cells on the clipboard too.
        if (text || file) offer(text ? pastedFile(text) : (file as File), dataTargetsFor(event));
      },
      stop,
    );
    addEventListener("hashchange", () => useProblem.setState({ problem: undefined }), stop);
    addEventListener("hashchange", () => setQuestion(undefined), stop);
    return () => stop.abort();
  }, []);
  return (
    <>
      {hovering && (
        <div className="drop-target" data-see-through={dataTargets.size > 0 || undefined}>
          <span>
            Drop {dataTargets.size > 0 && "your data, "}a notebook, or a figure that was exported as SVG or PNG
          </span>
        </div>
      )}
      {question && <WhichBox {...question} onClose={() => setQuestion(undefined)} />}
      {problem && (
        <div className="floating">
          <Notice onDismiss={() => useProblem.setState({ problem: undefined })}>{problem}</Notice>
        </div>
      )}
    </>
  );
}

import { useEffect, useState } from "react";
import { create } from "zustand";
import { Notice } from "./common/Notice";
import { dataTargetFor, dataTargets, pastedFile } from "./dataTargets";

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

/** Lets a file be dropped, and data be pasted, anywhere on the app. */
export function FileDrop() {
  const [hovering, setHovering] = useState(false);
  const problem = useProblem((state) => state.problem);
  useEffect(() => {
    const stop = new AbortController();
    const on = (type: "dragover" | "dragleave" | "drop", handle: (event: DragEvent) => void) =>
      addEventListener(
        type,
        (event) => event.dataTransfer?.types.includes("Files") && (event.preventDefault(), handle(event)),
        stop,
      );
    on("dragover", () => setHovering(true));
    on("dragleave", (event) => setHovering(event.relatedTarget !== null));
    on("drop", async (event) => {
      setHovering(false);
      const [files, take] = [[...(event.dataTransfer?.files ?? [])], dataTargetFor(event)];
      const data = take ? files.filter(({ name }) => !NOTEBOOK_NAME.test(name)) : [];
      useProblem.setState({
        problem: data.length > 1 ? "Drop one data file at a time, on the box that it is for." : undefined,
      });
      if (data.length === 1) take?.(data[0]);
      for (const file of files.filter((file) => !data.includes(file))) await openFile(file);
    });
    addEventListener(
      "paste",
      (event) => {
        const [file = undefined] = event.clipboardData?.files ?? [];
        const text = event.clipboardData?.getData("text");
        if ((event.target as Element).closest?.("textarea, [type=text], [type=search]")) return;
        // A spreadsheet puts a picture of the cells on the clipboard too.
        if (text || file) dataTargetFor(event)?.(text ? pastedFile(text) : (file as File));
      },
      stop,
    );
    addEventListener("hashchange", () => useProblem.setState({ problem: undefined }), stop);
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
      {problem && (
        <div className="floating">
          <Notice onDismiss={() => useProblem.setState({ problem: undefined })}>{problem}</Notice>
        </div>
      )}
    </>
  );
}

import { useEffect, useState } from "react";
import { create } from "zustand";
import { Notice } from "./common/Notice";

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

/** Lets a file be dropped anywhere on the app. */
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
      for (const file of [...(event.dataTransfer?.files ?? [])]) await openFile(file);
    });
    addEventListener("hashchange", () => useProblem.setState({ problem: undefined }), stop);
    return () => stop.abort();
  }, []);
  return (
    <>
      {hovering && <div className="drop-target">Drop a notebook, or a figure that was exported as SVG or PNG</div>}
      {problem && (
        <div className="floating">
          <Notice onDismiss={() => useProblem.setState({ problem: undefined })}>{problem}</Notice>
        </div>
      )}
    </>
  );
}

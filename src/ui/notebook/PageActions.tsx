import { Download, FolderArchive, Presentation, Printer, Save, Share2 } from "lucide-react";
import { Suspense, lazy, useEffect, useState } from "react";
import { createPortal } from "react-dom";
import { fileStem } from "../../figures/export/options";
import type { Model } from "../../model/model";
import type { Notebook } from "../../notebook/document";
import { download } from "../common/download";
import { useLatest, useTask } from "../common/hooks";
import { IconButton } from "../common/IconButton";
import { Notice } from "../common/Notice";
import { printWhenDrawn, setMode, useMode } from "../mode";
import { ACTIONS_ID } from "../route";
import { useNotebookStore } from "./context";
import { Slides } from "./Slides";

const ShareDialog = lazy(() => import("./ShareDialog"));

interface Props {
  /** It is not one of the reader's own. */
  copyable?: boolean;
  /** On a paper's page, whose lesson may still be on its way. */
  paper?: Model;
  /** The notebook in which its changes are being kept. */
  draft?: string;
}

/** What can be done with a notebook as a whole, in the top bar. */
export function PageActions({ copyable = false, paper, draft }: Props) {
  const store = useNotebookStore();
  const [shared, setShared] = useState<Notebook>();
  const [activity, setActivity] = useState("");
  const presenting = useMode((state) => state.mode === "presenting");
  const task = useTask();
  async function notebook(): Promise<Notebook> {
    const markdown = await paper?.lesson();
    const now = store.getState().notebook;
    return markdown
      ? { ...now, cells: now.cells.map((cell) => (cell.kind === "text" ? { ...cell, markdown } : cell)) }
      : now;
  }
  const start = (what: string, work: (signal: AbortSignal) => Promise<unknown>) => {
    setActivity(what);
    return task.start(async (signal) => void (await work(signal)));
  };

  const exportZip = () =>
    start("Exporting…", async (signal) => {
      const { exportAll } = await import("./exportAll");
      const { useExportOptions } = await import("../figure/ExportMenu");
      const whole = await notebook();
      const { title, cells } = whole;
      const result = await exportAll(whole, useExportOptions.getState(), signal, (index) =>
        setActivity(`Exporting cell ${index + 1} of ${cells.length}…`),
      );
      if (result) download(`${fileStem(title)}.zip`, result.zip);
      if (result?.problems.length) throw new Error(`Some of it was left out. ${result.problems[0]}`);
    });
  const print = useLatest(() => start("Drawing every figure for print…", printWhenDrawn));
  useEffect(() => {
    const onKey = (event: KeyboardEvent) =>
      event.key === "p" && (event.ctrlKey || event.metaKey) && (event.preventDefault(), print());
    addEventListener("keydown", onKey);
    return () => {
      removeEventListener("keydown", onKey);
      setMode("reading");
    };
  }, [print]);

  const bar = document.getElementById(ACTIONS_ID);
  return (
    <>
      {bar &&
        createPortal(
          <>
            {copyable && (
              <IconButton
                worded
                icon={Save}
                label="Save a copy"
                disabled={task.running && !activity}
                onClick={() => start("", async () => (await import("./actions")).saveCopy(await notebook(), draft))}
              />
            )}
            <IconButton
              worded
              icon={Share2}
              label="Share"
              onClick={() => start("", async () => setShared(await notebook()))}
            />
            <IconButton worded icon={Presentation} label="Present" onClick={() => setMode("presenting")} />
            <IconButton
              icon={Download}
              label="Download notebook"
              onClick={() => start("", async () => (await import("./actions")).downloadNotebook(await notebook()))}
            />
            <IconButton icon={FolderArchive} label="Export all" onClick={exportZip} />
            <IconButton icon={Printer} label="Print" onClick={print} />
          </>,
          bar,
        )}
      <Suspense>{shared && <ShareDialog notebook={shared} onClose={() => setShared(undefined)} />}</Suspense>
      {presenting && <Slides />}
      <div className="floating">
        {task.running && activity && (
          <Notice tone="info" action={<button onClick={task.cancel}>Cancel</button>}>
            {activity}
          </Notice>
        )}
        {task.error && <Notice onDismiss={() => start("", async () => {})}>{task.error}</Notice>}
      </div>
    </>
  );
}

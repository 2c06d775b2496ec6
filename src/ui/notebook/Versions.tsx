import { useCallback } from "react";
import type { Notebook } from "../../notebook/document";
import { parseNotebook } from "../../notebook/file";
import { duplicate } from "../../notebook/storage";
import { KEPT_DAYS, listVersions, versionFile, type Version } from "../../notebook/versions";
import { Dialog } from "../common/Dialog";
import { useLoaded, useTask } from "../common/hooks";
import { Notice } from "../common/Notice";
import { goToNotebook } from "./actions";

const WHEN = new Intl.DateTimeFormat(undefined, { dateStyle: "medium", timeStyle: "medium" });

interface Props {
  id: string;
  onRestore(notebook: Notebook): void;
  onClose(): void;
}

export function Versions({ id, onRestore, onClose }: Props) {
  const versions = useLoaded(useCallback(() => listVersions(id), [id]));
  const task = useTask();
  const withVersion = (version: Version, act: (notebook: Notebook) => unknown) => () =>
    task.start(async () => {
      await act(parseNotebook(await versionFile(version)));
      onClose();
    });
  return (
    <Dialog title="Earlier versions" onClose={onClose}>
      <p className="aside">
        One is kept before anything is deleted or replaced, and every ten minutes while you work, for {KEPT_DAYS} days.
        Restoring one keeps the present one too.
      </p>
      {task.error && <Notice>{task.error}</Notice>}
      <ul className="versions">
        {versions?.map((version) => (
          <li key={version.key}>
            <span>
              {version.reason}
              <time>{WHEN.format(version.time)}</time>
            </span>
            <button
              className="quiet"
              onClick={withVersion(version, async (notebook) => goToNotebook(await duplicate(notebook)))}
            >
              Open a copy
            </button>
            <button onClick={withVersion(version, onRestore)}>Restore</button>
          </li>
        ))}
      </ul>
      {versions?.length === 0 && <p className="empty">None yet.</p>}
    </Dialog>
  );
}

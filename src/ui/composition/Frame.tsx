import { X } from "lucide-react";
import type { ReactNode } from "react";
import { reportedParams } from "../../model/data";
import type { Params } from "../../model/parameter";
import type { Caveat } from "../../notebook/provenance";
import { plainLabel } from "../../formats/text";
import { useLasting } from "../common/hooks";
import { IconButton } from "../common/IconButton";
import { Label } from "../common/Label";
import { Notice } from "../common/Notice";
import { useNotebookStore } from "../notebook/context";
import "./composition.css";

interface Props {
  id: string;
  title: string;
  settings: Params;
  problem?: string;
  runs: { busy: boolean; caveat?: Caveat; status: ReactNode };
  tools: ReactNode;
  children: ReactNode;
}

/** What a figure cell and a table cell show around their result. */
export function Frame({ id, title, settings, problem, runs: { busy, caveat, status }, tools, children }: Props) {
  const { removeCell } = useNotebookStore().getState();
  const isMarked = useLasting(caveat?.kind, 300) || !busy;
  return (
    <figure
      className="panel composed-frame"
      role="figure"
      aria-label={plainLabel(title)}
      aria-busy={busy}
      data-params={caveat ? undefined : JSON.stringify(reportedParams(settings))}
    >
      <header>
        <h2>
          <Label>{title}</Label>
        </h2>
        {tools}
        <span className="closer">
          <IconButton icon={X} label="Close" onClick={() => removeCell(id)} />
        </span>
      </header>
      {problem && <Notice>{problem}</Notice>}
      {children}
      {isMarked && caveat?.kind === "outdated" && (
        <p className="mark">
          <Label>{caveat.text}</Label>
        </p>
      )}
      {status}
    </figure>
  );
}

/** An export waits this long for runs that are on their way. After that it takes what is there, and marks it. */
const PATIENCE_MILLISECONDS = 2000;

export async function whenSettled<State extends { busy: boolean }>(latest: () => State): Promise<State> {
  const deadline = performance.now() + PATIENCE_MILLISECONDS;
  while (latest().busy && performance.now() < deadline) await new Promise((resolve) => setTimeout(resolve, 50));
  return latest();
}

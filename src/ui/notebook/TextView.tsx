import { CornerUpLeft, X } from "lucide-react";
import { createContext, lazy, useContext, useEffect, useState } from "react";
import { createPortal } from "react-dom";
import { InputError } from "../../model/validation";
import type { ExperimentCell, TextCell } from "../../notebook/document";
import { followLink, linkedExperiment } from "../../notebook/edits";
import { useLatest } from "../common/hooks";
import { IconButton } from "../common/IconButton";
import { Notice } from "../common/Notice";
import { scrollToCell, useNotebookStore } from "./context";

const Markdown = lazy(async () => ({ default: (await import("../common/Markdown")).Markdown }));

/** Typesetting more than this in one cell would freeze the page. */
const LONGEST_TEXT = 100_000;

/** Where there is one, it shows a link's experiment, and the notebook is left alone. */
export const LinkPreview = createContext<((cell: ExperimentCell) => void) | undefined>(undefined);

/** Leads back to a link that scrolled the page away, until that is in sight again. */
function WayBack({ link, onDone }: { link: HTMLElement; onDone(): void }) {
  const [away, setAway] = useState(false);
  const onSight = useLatest((inSight: boolean) => (inSight ? away && onDone() : setAway(true)));
  useEffect(() => {
    const observer = new IntersectionObserver((entries) => onSight(entries[entries.length - 1].isIntersecting));
    observer.observe(link);
    return () => observer.disconnect();
  }, [link, onSight]);
  function goBack() {
    link.scrollIntoView({ block: "center" });
    link.focus({ preventScroll: true });
  }
  if (!away) return null;
  return createPortal(
    <nav className="way-back" aria-label="Your place in the text">
      <IconButton worded icon={CornerUpLeft} label="Back to the text" onClick={goBack} />
      <IconButton icon={X} label="Stay here" onClick={onDone} />
    </nav>,
    document.body,
  );
}

export function TextView({ cell }: { cell: TextCell }) {
  const store = useNotebookStore();
  const preview = useContext(LinkPreview);
  const [followed, setFollowed] = useState<HTMLElement>();
  const [problem, setProblem] = useState<string>();
  const onTry = useLatest((query: string, link: HTMLElement) => {
    setProblem(undefined);
    try {
      if (preview) return preview(linkedExperiment(store.getState().notebook, cell, query));
      scrollToCell(followLink(store, cell, query), "start");
      setFollowed(link);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      setProblem(error.message);
    }
  });
  if (cell.markdown.length > LONGEST_TEXT)
    return <Notice>This text is too long to typeset: the limit is 100,000 characters a cell. It is kept whole.</Notice>;
  return (
    <>
      <Markdown onTry={onTry} pictures={cell.pictures}>
        {cell.markdown}
      </Markdown>
      {problem && <Notice onDismiss={() => setProblem(undefined)}>{problem}</Notice>}
      {followed && <WayBack link={followed} onDone={() => setFollowed(undefined)} />}
    </>
  );
}

import type { Place } from "../../notebook/autosave";
import { Notice } from "../common/Notice";
import { useAutosave, useMayBeCleared } from "./useAutosave";

/** Saves a paper's page as a notebook, once it holds work that its address cannot. */
export default function PaperDraft({ place }: { place: Place }) {
  const { status } = useAutosave(place);
  const mayBeCleared = useMayBeCleared(true);
  const isKept = status === "saved" || status === "saving";
  return (
    <Notice tone={isKept ? "info" : "problem"}>
      This page’s address cannot hold all your data,{" "}
      {isKept ? (
        <>
          so the page is kept as <a href={`#/notebook/${place.id}`}>one of your notebooks</a>.
          {mayBeCleared && " This browser may clear those, so download it if it matters."}
        </>
      ) : (
        "and they are not being saved in this browser. “Download notebook” keeps them."
      )}
    </Notice>
  );
}

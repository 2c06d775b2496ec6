import { useStore } from "zustand";
import { approve, heldScripts } from "../../../workers/approval";
import { Notice } from "../common/Notice";

/** Asks before a script from a link or a file is run. `isShown`: its text is in an editor nearby. */
export function ScriptGate({ isShown }: { isShown?: boolean }) {
  const text = useStore(heldScripts, (held) => held.at(0));
  if (text === undefined) return null;
  const run = (
    <button className="primary" onClick={() => approve(text)}>
      Run the script
    </button>
  );
  return (
    <Notice tone="info" action={run}>
      <p>This script came with a link or a file, and has not been run. It can only compute.</p>
      {!isShown && (
        <pre tabIndex={0} style={{ maxHeight: 220, overflow: "auto", whiteSpace: "pre-wrap" }}>
          {text}
        </pre>
      )}
    </Notice>
  );
}

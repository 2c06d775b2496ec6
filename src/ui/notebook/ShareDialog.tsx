import { Check, Copy } from "lucide-react";
import { useMemo, useRef, useState } from "react";
import { escapeMarkup } from "../../figures/plotlyText";
import { findModel } from "../../models/registry";
import { LONGEST_ADDRESS } from "../../notebook/address";
import type { Notebook } from "../../notebook/document";
import { encodeNotebook, fitsLink } from "../../notebook/link";
import { Dialog } from "../common/Dialog";
import { Notice } from "../common/Notice";
import { Select } from "../common/Select";
import { downloadNotebook } from "./actions";

/** Browsers take far longer addresses, but mail and chat programs may not. */
const SAFE_LENGTH = 8000;

function CopyBox({ label, text }: { label: string; text: string }) {
  const box = useRef<HTMLInputElement>(null);
  const [copied, setCopied] = useState<string>();
  const [refused, setRefused] = useState(false);
  async function copy() {
    box.current?.select();
    try {
      await navigator.clipboard.writeText(text);
      setCopied(text);
    } catch {
      // Over plain HTTP there is only the older way, which copies the selection.
      if (document.execCommand("copy")) setCopied(text);
      else setRefused(true);
    }
  }
  return (
    <div className="copy-box">
      <input
        ref={box}
        type="text"
        readOnly
        aria-label={label}
        value={text}
        onFocus={(event) => event.target.select()}
      />
      <button onClick={copy}>
        {copied === text ? <Check size={14} /> : <Copy size={14} />} {copied === text ? "Copied" : "Copy"}
      </button>
      {refused && <p role="alert">This browser lets no page copy. The text is selected: press Ctrl+C or ⌘C.</p>}
    </div>
  );
}

const FileButton = ({ notebook }: { notebook: Notebook }) => (
  <button onClick={() => downloadNotebook(notebook)}>Download the file</button>
);

function Links({ notebook }: { notebook: Notebook }) {
  const experiments = notebook.cells.filter((cell) => cell.kind === "experiment");
  const [chosen, setChosen] = useState(experiments[0]?.id);
  const embedded = experiments.find((cell) => cell.id === chosen);
  const base = location.href.split("#")[0];
  const link = useMemo(() => `${base}#/shared/${encodeNotebook(notebook)}`, [base, notebook]);
  const attribute = (text: string) => `"${escapeMarkup(text).replaceAll('"', "&quot;")}"`;
  const title = embedded && findModel(embedded.model).title;

  return (
    <>
      <p>The whole notebook is inside this address, so no server holds it. Later edits need a new one.</p>
      <CopyBox label="Link" text={link} />
      {link.length > SAFE_LENGTH && (
        <Notice tone="info" action={<FileButton notebook={notebook} />}>
          {link.length > LONGEST_ADDRESS
            ? "Firefox refuses an address this long, and other browsers may. Send the downloaded file."
            : "Some mail and chat programs cut off an address this long. If yours does, send the downloaded file."}
        </Notice>
      )}
      {/^(localhost|127\.)/.test(location.hostname) && (
        <p className="aside">
          It points to this computer. For others to open it, put the app on any static host first.
        </p>
      )}
      {embedded && title && (
        <>
          <h3>Embed an experiment in a course page</h3>
          {experiments.length > 1 && (
            <Select
              label="Experiment"
              options={Object.fromEntries(
                experiments.map((cell) => [
                  cell.id,
                  `Cell ${notebook.cells.indexOf(cell) + 1}: ${findModel(cell.model).title}`,
                ]),
              )}
              value={chosen}
              onChange={setChosen}
            />
          )}
          <CopyBox
            label="Embed code"
            text={`<iframe src=${attribute(`${base}#/embed/${encodeNotebook({ title, cells: [embedded] })}`)} title=${attribute(title)} width="100%" height="700" style="border: 0"></iframe>`}
          />
        </>
      )}
    </>
  );
}

export default function ShareDialog({ notebook, onClose }: { notebook: Notebook; onClose(): void }) {
  return (
    <Dialog title="Pass this notebook on" onClose={onClose}>
      {fitsLink(notebook) ? (
        <Links notebook={notebook} />
      ) : (
        <Notice tone="info" action={<FileButton notebook={notebook} />}>
          With your data in it, a link would be too long. The notebook’s file holds everything: send that.
        </Notice>
      )}
    </Dialog>
  );
}

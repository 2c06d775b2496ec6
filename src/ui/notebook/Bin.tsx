import { Trash2 } from "lucide-react";
import { useState } from "react";
import type { Stored } from "../../notebook/storage";
import { KEPT_DAYS } from "../../notebook/versions";
import { Dialog } from "../common/Dialog";
import { IconButton } from "../common/IconButton";

const DAY = new Intl.DateTimeFormat(undefined, { dateStyle: "medium" });

interface Props {
  records: Stored[];
  onRestore(id: string): void;
  onDelete(id: string): void;
}

export function Bin({ records, onRestore, onDelete }: Props) {
  const [doomed, setDoomed] = useState<Stored>();
  const nameOf = ({ title }: Stored) => title.slice(0, 200) || "Untitled";
  function confirm({ id }: Stored) {
    setDoomed(undefined);
    onDelete(id);
  }
  return (
    <details className="bin">
      <summary>Bin ({records.length})</summary>
      <p className="aside">A deleted notebook stays here for {KEPT_DAYS} days, with its earlier versions.</p>
      <ul>
        {records.map((record) => (
          <li key={record.id}>
            <span>{nameOf(record)}</span>
            <time>Deleted {DAY.format(record.deleted)}</time>
            <button onClick={() => onRestore(record.id)}>Restore</button>
            <IconButton icon={Trash2} label="Remove for good" onClick={() => setDoomed(record)} />
          </li>
        ))}
      </ul>
      {doomed && (
        <Dialog title="Remove it for good?" onClose={() => setDoomed(undefined)}>
          <p>“{nameOf(doomed)}” and its earlier versions cannot be brought back.</p>
          <div className="answers">
            <button onClick={() => confirm(doomed)}>Remove it</button>
            <button onClick={() => setDoomed(undefined)}>Keep it</button>
          </div>
        </Dialog>
      )}
    </details>
  );
}

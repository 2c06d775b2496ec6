import { defaultsOf } from "../../model/validation";
import { modelOf } from "../../models/registry";
import type { Cell } from "../../notebook/document";
import { changesText } from "../../notebook/settingsText";
import { Label } from "../common/Label";

/** Which paper a live cell shows, and at which settings, for where its controls and the page's header are out of sight. */
export function Credit({ cell }: { cell: Cell }) {
  if (!("settings" in cell)) return null;
  const model = modelOf(cell);
  const { citation, title } = model;
  const changes = changesText(model, cell.settings, defaultsOf(model), Infinity);
  return (
    <p className="credit">
      {citation ? (
        <>
          {citation.authors.map((name) => name.split(" ").at(-1)).join(", ")}: <cite>{citation.title}</cite>
        </>
      ) : (
        title
      )}
      . <Label>{changes ? `With ${changes}.` : "At the defaults."}</Label>
    </p>
  );
}

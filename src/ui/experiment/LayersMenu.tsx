import { Check, Layers } from "lucide-react";
import { memo, useRef } from "react";
import { Button, Menu, MenuItem, MenuTrigger, Popover } from "react-aria-components";
import { BROWSER_MEMORY_LIMIT } from "../../../workers/limits";
import { runInWorker } from "../../../workers/pool";
import { chosenLayers, LAYERS, layersKey, offeredLayers } from "../../notebook/layers";
import { requestFor } from "../../notebook/requests";
import type { FigureProps } from "./figures";

/** What can be laid over a figure at these settings. */
export const LayersMenu = memo(function LayersMenu({
  model,
  name,
  live,
  onView,
}: Pick<FigureProps, "model" | "name" | "live" | "onView">) {
  const offered = offeredLayers(model, live.requests.solve.job.params, name);
  const chosen = chosenLayers(live.cell.views, name);
  const warming = useRef<AbortController>(undefined);
  /** While the reader chooses, a worker starts and loads the code for the first contours. */
  function warmUp(isOpen: boolean) {
    warming.current?.abort();
    if (!isOpen || !offered.includes("pseudospectra")) return;
    const { job, heavy, refused } = requestFor(model, live.cell.settings, "quickLayers", BROWSER_MEMORY_LIMIT);
    warming.current = new AbortController();
    // A failure is reported when the layer itself is asked for.
    if (!heavy && !refused) runInWorker(job, warming.current.signal).catch(() => {});
  }
  if (offered.length === 0) return null;
  return (
    <MenuTrigger onOpenChange={warmUp}>
      <Button
        className="icon-button"
        aria-label="Layers"
        data-on={offered.some((key) => chosen.includes(key)) || undefined}
      >
        <Layers size={16} />
      </Button>
      <Popover className="popover" placement="bottom end">
        <Menu
          className="menu"
          selectionMode="multiple"
          selectedKeys={chosen}
          escapeKeyBehavior="none"
          onSelectionChange={(keys) => onView((keys === "all" ? offered : [...keys]).join(), layersKey(name))}
        >
          {offered.map((key) => (
            <MenuItem key={key} id={key} textValue={LAYERS[key].label}>
              {LAYERS[key].label} {chosen.includes(key) && <Check size={14} />}
            </MenuItem>
          ))}
        </Menu>
      </Popover>
    </MenuTrigger>
  );
});

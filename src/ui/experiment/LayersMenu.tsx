import { Check, Layers } from "lucide-react";
import { memo } from "react";
import { Button, Menu, MenuItem, MenuTrigger, Popover } from "react-aria-components";
import { chosenLayers, LAYERS, layersKey, offeredLayers } from "../../notebook/layers";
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
  if (offered.length === 0) return null;
  return (
    <MenuTrigger>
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

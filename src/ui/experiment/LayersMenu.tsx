import { Check, Layers } from "lucide-react";
import { Button, Menu, MenuItem, MenuTrigger, Popover } from "react-aria-components";
import type { Model } from "../../model/model";
import type { Params } from "../../model/parameter";
import { LAYERS } from "../../notebook/layers";

interface Props {
  model: Model;
  params: Params;
  chosen: string[];
  onChange(layers: string[]): void;
}

/** What can be laid over the spectrum at these settings. */
export function LayersMenu({ model, params, chosen, onChange }: Props) {
  const offered = Object.entries(LAYERS).filter(([, layer]) => layer.task(model, params));
  if (offered.length === 0) return null;
  return (
    <MenuTrigger>
      <Button
        className="icon-button"
        aria-label="Layers"
        data-on={offered.some(([key]) => chosen.includes(key)) || undefined}
      >
        <Layers size={16} />
      </Button>
      <Popover className="popover" placement="bottom end">
        <Menu
          className="menu"
          selectionMode="multiple"
          selectedKeys={chosen}
          escapeKeyBehavior="none"
          onSelectionChange={(keys) => onChange(keys === "all" ? offered.map(([key]) => key) : [...keys].map(String))}
        >
          {offered.map(([key, { label }]) => (
            <MenuItem key={key} id={key} textValue={label}>
              {label} {chosen.includes(key) && <Check size={14} />}
            </MenuItem>
          ))}
        </Menu>
      </Popover>
    </MenuTrigger>
  );
}

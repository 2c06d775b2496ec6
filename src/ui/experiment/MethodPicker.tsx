import { memo, useId } from "react";
import type { Model } from "../../model/model";
import { plainLabel } from "../../formats/text";
import { methodOptions } from "../../notebook/address";
import type { Experiment } from "../../notebook/document";
import { Label } from "../common/Label";
import { useFigureStyle } from "../figure/FigureFrame";
import { Swatch } from "../figure/Legend";

interface Props {
  model: Model;
  method: string;
  overlay: string[];
  onSet(name: string, value: string): void;
  onChange(change: Partial<Experiment>): void;
}

/** One method is selected; any others can be drawn beside it. */
export const MethodPicker = memo(function MethodPicker({ model, method, overlay, onSet, onChange }: Props) {
  const [group, style] = [useId(), useFigureStyle()];
  return (
    <fieldset className="methods" data-parameter="method">
      <legend>
        <span>Method</span>
        <span aria-hidden>Compare</span>
      </legend>
      {methodOptions(model).map(({ value, label }, colour) => (
        <div key={value}>
          <label>
            <input
              type="radio"
              name={group}
              value={value}
              checked={value === method}
              onChange={() => onSet("method", value)}
            />
            <Swatch item={{ style: "points", colour }} style={style} />
            <Label>{label}</Label>
          </label>
          <input
            type="checkbox"
            aria-label={`Compare with ${plainLabel(label)}`}
            checked={value === method || overlay.includes(value)}
            disabled={value === method}
            onChange={(event) =>
              onChange({
                overlay: event.target.checked ? [...overlay, value] : overlay.filter((other) => other !== value),
              })
            }
          />
        </div>
      ))}
    </fieldset>
  );
});

import { useId } from "react";
import type { Model } from "../../models/core/model";
import { plainLabel } from "../../models/core/text";
import { methodOptions } from "../../notebook/address";
import { methodsOf, type Experiment } from "../../notebook/document";
import { Label } from "../common/Label";
import { useFigureStyle } from "../figure/FigureFrame";
import { Swatch } from "../figure/Legend";

interface Props {
  model: Model;
  experiment: Experiment;
  onChange(change: Partial<Experiment>): void;
}

/** One method is selected; any others can be drawn beside it. */
export function MethodPicker({ model, experiment, onChange }: Props) {
  const [group, style] = [useId(), useFigureStyle()];
  const { settings, overlay } = experiment;
  const shown = methodsOf(experiment);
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
              checked={value === settings.method}
              onChange={() => onChange({ settings: { ...settings, method: value } })}
            />
            <Swatch item={{ style: "points", colour }} style={style} />
            <Label>{label}</Label>
          </label>
          <input
            type="checkbox"
            aria-label={`Compare with ${plainLabel(label)}`}
            checked={shown.includes(value)}
            disabled={value === settings.method}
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
}

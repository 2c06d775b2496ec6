import { RotateCcw } from "lucide-react";
import type { Model, Preset } from "../../models/core/model";
import { isChoice, type Value } from "../../models/core/parameter";
import { resolveAuto } from "../../models/core/validation";
import { methodOptions } from "../../notebook/address";
import { defaultExperiment, methodsOf, presetExperiment, type Experiment } from "../../notebook/document";
import { sliderStops } from "../../notebook/sliderStops";
import { MethodPicker } from "./MethodPicker";
import { NumberControl } from "./NumberControl";

interface Props {
  model: Model;
  experiment: Experiment;
  onChange(change: Partial<Experiment>): void;
  onSet(name: string, value: Value): void;
  onDrag(dragging: boolean): void;
  onPreset(preset: Preset): void;
  /** The preset that was chosen last, which settles it where two have the same values. */
  lastPreset: Preset | undefined;
}

function PresetPicker({ model, experiment, onChange, onPreset, lastPreset }: Props) {
  const isShown = (preset: Preset) =>
    Object.entries(presetExperiment(model, preset).settings).every(
      ([key, value]) => experiment.settings[key] === value,
    );
  const current = lastPreset && isShown(lastPreset) ? lastPreset : undefined;
  return (
    <div className="choice presets">
      <label>
        <span>Preset</span>
        <select
          value={current?.name ?? ""}
          title={current?.description}
          onChange={(event) => onPreset(model.presets[event.target.selectedIndex - 1])}
        >
          <option value="" disabled>
            From the paper…
          </option>
          {model.presets.map(({ name, description }) => (
            <option key={name} title={description}>
              {name}
            </option>
          ))}
        </select>
      </label>
      <button
        className="icon-button"
        aria-label="Reset to the paper’s values"
        title="Reset to the paper’s values"
        onClick={() => onChange(defaultExperiment(model))}
      >
        <RotateCcw size={15} />
      </button>
    </div>
  );
}

export function Controls(props: Props) {
  const { model, experiment, onChange, onSet, onDrag } = props;
  const { settings } = experiment;
  const params = resolveAuto(model, settings);
  const affects = (name: string, methods: string[]) =>
    methods.some((method) => model.parameters[name].when?.({ ...params, method }) ?? true);
  const everyMethod = methodOptions(model).map((option) => option.value);
  const names = Object.keys(model.parameters).filter((name) => affects(name, everyMethod));
  const isMain = (name: string) => name === "method" || model.parameters[name].main;

  function control(name: string) {
    const parameter = model.parameters[name];
    const idle = !affects(name, methodsOf(experiment));
    const ruledValue = parameter.auto && resolveAuto(model, { ...settings, [name]: "auto" })[name];
    if (name === "method")
      return (
        <MethodPicker
          key={name}
          {...{ model, onSet, onChange }}
          method={String(settings.method)}
          overlay={experiment.overlay}
        />
      );
    if (!isChoice(parameter)) {
      const state = {
        value: params[name] as number,
        isAuto: settings[name] === "auto",
        ruledValue: ruledValue as number | undefined,
      };
      return (
        <NumberControl
          key={name}
          {...{ model, name, idle, onSet, onDrag }}
          {...state}
          stops={sliderStops(parameter, params)}
        />
      );
    }
    if (parameter.options.length < 2) return null;
    const ruled = parameter.options.find((option) => option.value === ruledValue);
    return (
      <div key={name} className="choice" data-parameter={name} data-idle={idle || undefined}>
        <label>
          <span>{parameter.label}</span>
          <select value={settings[name]} onChange={(event) => onSet(name, event.target.value)}>
            {parameter.auto && <option value="auto">auto ({ruled?.label})</option>}
            {parameter.options.map(({ value, label }) => (
              <option key={value} value={value}>
                {label}
              </option>
            ))}
          </select>
        </label>
      </div>
    );
  }

  return (
    <div className="controls" role="group" aria-label="Controls">
      <PresetPicker {...props} />
      {names.filter(isMain).map(control)}
      <details>
        <summary>More</summary>
        {names.filter((name) => !isMain(name)).map(control)}
      </details>
    </div>
  );
}

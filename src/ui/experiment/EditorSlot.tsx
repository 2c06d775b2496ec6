import { Suspense, lazy } from "react";
import type { Model, Preset } from "../../model/model";
import type { Value } from "../../model/parameter";
import { textParameter } from "../../model/typed";
import type { Experiment } from "../../notebook/document";
import type { Live } from "./useRuns";

export const TextControl = lazy(() => import("./TextControl"));

interface Props {
  model: Model;
  experiment: Experiment;
  live: Live;
  onSet(name: string, value: Value): void;
  onPreset(preset: Preset): void;
}

/** A model's typed text, where it is in use, under a gallery of the presets that bring one. */
export function EditorSlot({ model, experiment: { settings, controls }, live, onSet, onPreset }: Props) {
  const [name, parameter] = textParameter(model) ?? [];
  if (!name || parameter?.when?.(settings) === false || controls?.includes(name) === false) return null;
  const examples = controls ? [] : model.presets.filter(({ params }) => params[name]);
  return (
    <Suspense>
      <div className="editor-slot">
        <div className="examples" role="group" aria-label="Examples">
          {examples.map((preset) => (
            <button
              key={preset.name}
              className="chip"
              title={preset.description}
              aria-pressed={preset.params[name] === settings[name]}
              onClick={() => onPreset(preset)}
            >
              {preset.name}
            </button>
          ))}
        </div>
        <TextControl {...{ model, name, settings, onSet }} runs={live.runs} />
      </div>
    </Suspense>
  );
}

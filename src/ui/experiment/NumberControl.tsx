import { useState, type CSSProperties } from "react";
import type { Model } from "../../models/core/model";
import { exactText } from "../../models/core/numberText";
import type { NumberParameter, Params, Value } from "../../models/core/parameter";
import { readSettings, resolveAuto } from "../../models/core/validation";
import { nearestStop, sliderStops } from "../../notebook/sliderStops";
import { Tex } from "../common/Tex";
import { ValueBox } from "./ValueBox";

interface Props {
  model: Model;
  name: string;
  settings: Params;
  /** The settings with `auto` resolved. */
  params: Params;
  /** It has no effect on the methods that are shown. */
  idle: boolean;
  onChange(value: Value): void;
  onDrag(dragging: boolean): void;
}

/** A value too long for the box is rounded there; the run uses all of its digits. */
const boxText = (value: number) =>
  exactText(value).length > 10 ? exactText(Number(value.toPrecision(4))) : exactText(value);

export function NumberControl({ model, name, settings, params, idle, onChange, onDrag }: Props) {
  const parameter = model.parameters[name] as NumberParameter;
  const [value, isAuto] = [params[name] as number, settings[name] === "auto"];
  const [problem, setProblem] = useState<{ text?: string; at: number }>();
  const stops = sliderStops(parameter, params);
  const stop = nearestStop(stops, value);
  const ruled =
    parameter.auto && nearestStop(stops, resolveAuto(model, { ...settings, [name]: "auto" })[name] as number);
  const position = (index: number) => index / Math.max(1, stops.length - 1);

  function commit(text: string) {
    const { settings: read, problems } = readSettings(model, { [name]: text }, settings);
    if (problems.length === 0) onChange(read[name]);
    return problems[0]?.message;
  }
  function grab() {
    onDrag(true);
    // The pointer may be let go anywhere on the page.
    const released = new AbortController();
    for (const type of ["pointerup", "pointercancel"])
      addEventListener(type, () => released.abort(), { signal: released.signal });
    released.signal.onabort = () => onDrag(false);
  }

  return (
    <div className="control" data-parameter={name} data-idle={idle || undefined}>
      <span className="symbol">{parameter.symbol && <Tex>{parameter.symbol}</Tex>}</span>
      <span
        className="meaning"
        title={idle ? "The methods that are shown do not use this." : `${parameter.label} (${name})`}
      >
        {parameter.label}
      </span>
      {parameter.auto && (
        <button
          className="chip auto"
          aria-pressed={isAuto}
          title={`The paper’s rule: ${parameter.auto.rule}`}
          onClick={() => onChange(isAuto ? value : "auto")}
        >
          auto
        </button>
      )}
      <span
        className="track"
        data-marked={ruled !== undefined || undefined}
        style={{ "--mark": position(ruled ?? 0) } as CSSProperties}
      >
        <input
          type="range"
          role="slider"
          aria-label={parameter.label}
          aria-valuetext={boxText(value)}
          min={0}
          max={stops.length - 1}
          value={stop}
          style={{ "--fill": position(stop) } as CSSProperties}
          onChange={(event) => onChange(stops[Number(event.target.value)])}
          onPointerDown={grab}
          onKeyDown={(event) => event.repeat && onDrag(true)}
          onKeyUp={() => onDrag(false)}
          onBlur={() => onDrag(false)}
        />
      </span>
      <ValueBox
        label={`${parameter.label}, exact value`}
        text={boxText(value)}
        onCommit={commit}
        onProblem={(text) => setProblem({ text, at: value })}
      />
      {problem?.text && problem.at === value && (
        <p className="problem" role="alert">
          {problem.text}
        </p>
      )}
    </div>
  );
}

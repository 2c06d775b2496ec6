import { Pause, Play } from "lucide-react";
import { memo, useState, type CSSProperties } from "react";
import { flushSync } from "react-dom";
import type { Model } from "../../model/model";
import { exactText } from "../../formats/numberText";
import type { NumberParameter, Value } from "../../model/parameter";
import { readSettings } from "../../model/validation";
import { nearestStop } from "../../notebook/sliderStops";
import { Tex } from "../common/Tex";
import { useSliderPlay } from "./useSliderPlay";
import { ValueBox } from "./ValueBox";

interface Props {
  model: Model;
  name: string;
  /** With `auto` resolved. */
  value: number;
  isAuto: boolean;
  /** What the paper's rule gives, if there is one. */
  ruledValue: number | undefined;
  stops: number[];
  /** It has no effect on the methods that are shown. */
  idle: boolean;
  onSet(name: string, value: Value): void;
  onDrag(dragging: boolean): void;
}

/** A value too long for the box is rounded there; the run uses all of its digits. */
const boxText = (value: number) =>
  exactText(value).length > 10 ? exactText(Number(value.toPrecision(4))) : exactText(value);

export const NumberControl = memo(function NumberControl({
  model,
  name,
  value,
  isAuto,
  ruledValue,
  stops,
  idle,
  onSet,
  onDrag,
}: Props) {
  const parameter = model.parameters[name] as NumberParameter;
  const [problem, setProblem] = useState<string>();
  const stop = nearestStop(stops, value);
  const ruled = ruledValue === undefined ? undefined : nearestStop(stops, ruledValue);
  const onChange = (to: Value) => onSet(name, to);
  const position = (index: number) => index / Math.max(1, stops.length - 1);

  const { playing, toggle, halt } = useSliderPlay(stops, stop, onChange, onDrag);

  function commit(text: string) {
    const { settings: read, problems } = readSettings(model, { [name]: text });
    if (problems.length === 0) onChange(read[name]);
    return problems[0]?.message;
  }
  function grab() {
    // Ending an animation lets go of the slider, so it has to come first.
    flushSync(halt);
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
      {parameter.isSeed && (
        <button className="chip auto" data-repeats onClick={() => onChange(value + 1)}>
          New draw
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
          onBlur={() => playing || onDrag(false)}
        />
      </span>
      <button
        className="icon-button play"
        aria-label={`${playing ? "Stop animating" : "Animate"} ${parameter.label.toLowerCase()}`}
        onClick={toggle}
      >
        {playing ? <Pause size={12} /> : <Play size={12} />}
      </button>
      <ValueBox
        label={`${parameter.label}, exact value`}
        text={boxText(value)}
        onCommit={commit}
        title={exactText(value)}
        onProblem={setProblem}
        onFocus={halt}
      />
      {problem && (
        <p className="problem" role="alert">
          {problem}
        </p>
      )}
    </div>
  );
});

import { useMemo, useState } from "react";
import { answerWarnings, viewAmong } from "../../figures/content";
import { FIELD_VIEWS, MIDDLE, cutText, fieldContent, sliceOf, type Cut } from "../../figures/field";
import { roundedText } from "../../formats/numberText";
import type { SolveResult } from "../../model/job";
import { STOP_TEXT, type Field } from "../../model/solution";
import { quantityKey } from "../../notebook/figureContent";
import { Segmented, Switch } from "../common/Segmented";
import { FigureFrame } from "../figure/FigureFrame";
import type { FigureProps } from "./figures";
import { Scrubber, usePlayhead } from "./Scrubber";
import { useResults } from "./useRuns";

function SlicePicker({ field, cut, onCut }: { field: Field; cut: Cut; onCut(cut: Cut): void }) {
  const last = field.space[cut.axis].values.length - 1;
  return (
    <div className="scrubber slice">
      <span>Slice</span>
      <input
        type="range"
        aria-label="Slice"
        aria-valuetext={cutText(field, cut)}
        max={last}
        value={Math.round(cut.share * last)}
        onChange={(event) => onCut({ ...cut, share: Number(event.target.value) / last })}
      />
      <span className="number">{cutText(field, cut)}</span>
      <Segmented
        label="Axis of the slice"
        options={Object.fromEntries(field.space.map(({ label }, axis) => [axis, label]))}
        value={String(cut.axis)}
        onChange={(axis) => onCut({ ...cut, axis: Number(axis) })}
      />
    </div>
  );
}

export function SolutionFigure({ name, live, view: asked, onView, frame, cue }: FigureProps) {
  const { results, state, provenance } = useResults(live, ["solve"]);
  const result = results[0]?.result as SolveResult | undefined;
  const chosen = live.cell.views[quantityKey(name)];
  const [cut, setCut] = useState(MIDDLE);
  const playhead = usePlayhead(state === "current" ? cue : undefined);
  const view = viewAmong(FIELD_VIEWS, asked) ?? "map";
  const field = result?.fields.find((candidate) => candidate.name === chosen) ?? result?.fields[0];
  const last = (field?.time.values.length ?? 1) - 1;
  const level = Math.round(playhead.share * last);
  const slice = useMemo(() => field && sliceOf(field, cut), [field, cut]);
  const content = useMemo(
    () =>
      result &&
      field && { ...fieldContent(field, result.fields, level, view, slice), warnings: answerWarnings(result) },
    [result, field, level, view, slice],
  );

  const footer = result && field && (
    <>
      <Scrubber
        label="Time"
        text={`${field.time.label} = ${roundedText(field.time.values[level])}`}
        {...{ last, playhead }}
      >
        <Switch
          label="Quantity"
          options={Object.fromEntries(result.fields.map(({ name }) => [name, name]))}
          value={field.name}
          onChange={(quantity) => onView(quantity, quantityKey(name))}
        />
      </Scrubber>
      {field.space.length > 2 && <SlicePicker {...{ field, cut }} onCut={setCut} />}
    </>
  );
  return (
    <FigureFrame
      {...frame}
      {...{ content, state, provenance, footer }}
      zoomScope={`${frame.zoomScope} ${view} ${field?.name} ${cut.axis}`}
      message={result && !field ? `No solution: ${STOP_TEXT[result.stop]}.` : undefined}
      tools={
        field?.space.length !== 0 && <Segmented label="View" options={FIELD_VIEWS} value={view} onChange={onView} />
      }
    />
  );
}

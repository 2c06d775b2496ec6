import { Pause, Play } from "lucide-react";
import { useEffect, useMemo, useState } from "react";
import { viewAmong } from "../../figures/content";
import { FIELD_VIEWS, fieldContent } from "../../figures/field";
import { roundedText } from "../../models/core/numberText";
import type { SolveResult } from "../../models/core/run";
import { STOP_TEXT } from "../../models/core/solution";
import { Segmented } from "../common/Segmented";
import { FigureFrame } from "../figure/FigureFrame";
import type { FigureProps } from "./figures";
import { useResults } from "./useRuns";

const PLAY_MILLISECONDS = 4000;

/** A place in time from 0 to 1, so that it survives a change in the number of levels. */
function usePlayhead() {
  const [share, setShare] = useState(1);
  const [playingFrom, setPlayingFrom] = useState<number>();
  useEffect(() => {
    if (playingFrom === undefined) return;
    const start = performance.now();
    let frame = requestAnimationFrame(function advance() {
      const now = Math.min(1, playingFrom + (performance.now() - start) / PLAY_MILLISECONDS);
      setShare(now);
      if (now < 1) frame = requestAnimationFrame(advance);
      else setPlayingFrom(undefined);
    });
    return () => cancelAnimationFrame(frame);
  }, [playingFrom]);
  return {
    share,
    playing: playingFrom !== undefined,
    toggle: () => setPlayingFrom(playingFrom === undefined ? share % 1 : undefined),
    seek(to: number) {
      setPlayingFrom(undefined);
      setShare(to);
    },
  };
}

export function SolutionFigure({ live, view: asked, onView, frame }: FigureProps) {
  const { results, state } = useResults(live, ["solve"]);
  const result = results[0]?.result as SolveResult | undefined;
  const [chosen, setChosen] = useState<string>();
  const { share, playing, toggle, seek } = usePlayhead();
  const view = viewAmong(FIELD_VIEWS, asked) ?? "map";
  const field = result?.fields.find((candidate) => candidate.name === chosen) ?? result?.fields[0];
  const last = (field?.time.values.length ?? 1) - 1;
  const level = Math.round(share * last);
  const content = useMemo(
    () => result && field && fieldContent(field, result.fields, level, view),
    [result, field, level, view],
  );
  const time = field && `${field.time.label} = ${roundedText(field.time.values[level])}`;

  const footer = result && field && (
    <footer className="scrubber">
      <button className="icon-button" aria-label={playing ? "Pause" : "Play"} onClick={toggle}>
        {playing ? <Pause size={15} /> : <Play size={15} />}
      </button>
      <input
        type="range"
        aria-label="Time"
        aria-valuetext={time}
        min={0}
        max={last}
        value={level}
        onChange={(event) => seek(Number(event.target.value) / last)}
      />
      <span className="number">{time}</span>
      {result.fields.length > 1 && (
        <Segmented
          label="Quantity"
          options={Object.fromEntries(result.fields.map(({ name }) => [name, name]))}
          value={field.name}
          onChange={setChosen}
        />
      )}
    </footer>
  );
  return (
    <FigureFrame
      {...frame}
      {...{ content, state, footer }}
      zoomScope={`${frame.zoomScope} ${view} ${field?.name}`}
      message={result && !field ? `No solution: ${STOP_TEXT[result.stop]}.` : undefined}
      tools={<Segmented label="View" options={FIELD_VIEWS} value={view} onChange={onView} />}
    />
  );
}

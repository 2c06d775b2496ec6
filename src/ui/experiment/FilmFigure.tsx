import { useMemo } from "react";
import { useStore } from "zustand";
import { answerWarnings } from "../../figures/content";
import { filmAmong, filmContent, filmView } from "../../figures/film";
import { roundedText } from "../../formats/numberText";
import type { SolveResult } from "../../model/job";
import { STOP_TEXT } from "../../model/solution";
import { Switch } from "../common/Segmented";
import { FigureFrame } from "../figure/FigureFrame";
import type { FigureProps } from "./figures";
import { Scrubber, usePlayhead } from "./Scrubber";
import { streamed, useResults } from "./useRuns";

export function FilmFigure({ name, live, view, onView, frame, cue }: FigureProps) {
  const { results, state, provenance } = useResults(live, ["solve"]);
  const result = results[0]?.result as SolveResult | undefined;
  const preview = useStore(live.runs.store, ({ solve }) =>
    solve?.progress?.key === live.requests.solve.key ? solve.progress.films?.[name] : undefined,
  );
  const films = preview ?? result?.films[name] ?? [];
  const film = filmAmong(films, view);
  const playhead = usePlayhead(state === "current" ? cue : undefined);
  const last = (film?.frames.length ?? 1) - 1;
  const shown = Math.round(playhead.share * last);
  const content = useMemo(
    () =>
      film?.frames.length
        ? { ...filmContent(film, shown), warnings: result && !preview ? answerWarnings(result) : [] }
        : undefined,
    [film, shown, result, preview],
  );
  const steps = content && film?.steps;

  return (
    <FigureFrame
      {...frame}
      {...{ content, state }}
      provenance={preview ? streamed(live) : provenance}
      streaming={!!preview}
      message={result && !content ? `Nothing to draw for this run (${STOP_TEXT[result.stop]}).` : undefined}
      tools={
        film && (
          <Switch
            label="View"
            options={Object.fromEntries(films.map((item) => [filmView(item), item.name]))}
            value={filmView(film)}
            onChange={onView}
          />
        )
      }
      footer={
        steps &&
        last > 0 && (
          <Scrubber
            label={steps.label === "t" ? "Time" : steps.label}
            text={`${steps.label}${steps.label.length > 2 ? "" : " ="} ${roundedText(steps.values[shown])}`}
            {...{ last, playhead }}
          />
        )
      }
    />
  );
}

import { useMemo } from "react";
import { filmContent } from "../../figures/film";
import type { Film } from "../../model/film";
import { FigureFrame, type FrameProps } from "../figure/FigureFrame";
import type { FigureProps } from "./figures";
import { Scrubber, usePlayhead } from "./Scrubber";
import { useResults } from "./useRuns";

function Part({ film, shown, ...frame }: Omit<FrameProps, "content"> & { film: Film; shown: number }) {
  const content = useMemo(() => filmContent(film, Math.min(shown, film.frames.length - 1)), [film, shown]);
  return <FigureFrame {...frame} title={film.name} content={content} />;
}

/** Several films side by side, which one scrubber moves together. */
export function StoryFigure({ name, live, frame }: FigureProps) {
  const { results, state, provenance } = useResults(live, [name]);
  const result = results[0]?.result;
  const films = result?.kind === "story" ? result.films : [];
  const playhead = usePlayhead(undefined, 0);
  const steps = films[0]?.steps;
  if (!steps) return <FigureFrame {...frame} {...{ state, provenance }} content={undefined} />;
  const last = steps.values.length - 1;
  const shown = Math.round(playhead.share * last);
  return (
    <section className="story" aria-label={frame.title}>
      {films.map((film) => (
        <Part key={film.name} {...frame} {...{ film, shown, state, provenance }} />
      ))}
      <Scrubber
        label={frame.title}
        text={`${steps.label} ${steps.values[shown]}`}
        last={last || 1}
        playhead={playhead}
      />
    </section>
  );
}

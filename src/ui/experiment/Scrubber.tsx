import { Pause, Play } from "lucide-react";
import { useEffect, useState, type ReactNode } from "react";
import { Label } from "../common/Label";
import { plainLabel } from "../../formats/text";

const PLAY_MILLISECONDS = 4000;

/**
 * A place among some frames, from 0 to 1, so that it survives a change in their number.
 * @param cue Each new value plays from the start, unless the reader has asked for less motion.
 */
export function usePlayhead(cue?: object, firstShare = 1) {
  const [share, setShare] = useState(firstShare);
  const [playingFrom, setPlayingFrom] = useState<number>();
  const [heeded, setHeeded] = useState<object>();
  if (cue && cue !== heeded) {
    setHeeded(cue);
    if (!matchMedia("(prefers-reduced-motion: reduce)").matches) setPlayingFrom(0);
  }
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

interface Props {
  label: string;
  /** Where it stands, such as "t = 0.5". */
  text: string;
  last: number;
  playhead: ReturnType<typeof usePlayhead>;
  children?: ReactNode;
}

export function Scrubber({ label, text, last, playhead: { share, playing, toggle, seek }, children }: Props) {
  return (
    <footer className="scrubber">
      <button className="icon-button" aria-label={playing ? "Pause" : "Play"} onClick={toggle}>
        {playing ? <Pause size={15} /> : <Play size={15} />}
      </button>
      <input
        type="range"
        aria-label={label}
        aria-valuetext={plainLabel(text)}
        min={0}
        max={last}
        value={Math.round(share * last)}
        onChange={(event) => seek(Number(event.target.value) / last)}
      />
      <span className="number">
        <Label>{text}</Label>
      </span>
      {children}
    </footer>
  );
}

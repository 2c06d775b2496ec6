import { useContext, useEffect, useState } from "react";
import { useLatest } from "../common/hooks";
import { LoadCount } from "./loads";

const CROSSING_MILLISECONDS = 6000;
const FRAME_MILLISECONDS = 100;

/** Moves a slider to its farther end as a hand would, in one drag. */
export function useSliderPlay(
  stops: number[],
  stop: number,
  onChange: (value: number) => void,
  onDrag: (dragging: boolean) => void,
) {
  const loads = useContext(LoadCount);
  const [play, setPlay] = useState<{ from: number; loads: number }>();
  const from = play?.loads === loads ? play.from : undefined;
  const [change, drag] = [useLatest(onChange), useLatest(onDrag)];
  useEffect(() => {
    if (from === undefined) return;
    const last = stops.length - 1;
    const [direction, start] = [from > last / 2 ? -1 : 1, performance.now()];
    let shown = from;
    drag(true);
    const timer = setInterval(() => {
      const moved = Math.floor((Math.max(last, 10) * (performance.now() - start)) / CROSSING_MILLISECONDS);
      const index = Math.min(last, Math.max(0, from + direction * moved));
      if (index !== shown) change(stops[(shown = index)]);
      if (index === (direction > 0 ? last : 0)) setPlay(undefined);
    }, FRAME_MILLISECONDS);
    return () => {
      clearInterval(timer);
      drag(false);
    };
  }, [from, stops, change, drag]);
  return {
    playing: from !== undefined,
    toggle: () => setPlay(from === undefined ? { from: stop, loads } : undefined),
    halt: () => setPlay(undefined),
  };
}

import { useContext, useEffect, useState } from "react";
import type { NumberParameter } from "../../model/parameter";
import { placeOf, slidValue } from "../../notebook/sliderStops";
import { useLatest } from "../common/hooks";
import { LoadCount } from "./loads";

const CROSSING_MILLISECONDS = 6000;

/** Moves a slider to its farther end as a hand would, in one drag. */
export function useSliderPlay(
  parameter: NumberParameter,
  stops: number[],
  value: number,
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
    let shown = slidValue(parameter, stops, from);
    drag(true);
    let frame = requestAnimationFrame(function advance() {
      const moved = (Math.max(last, 10) * (performance.now() - start)) / CROSSING_MILLISECONDS;
      const place = Math.min(last, Math.max(0, from + direction * moved));
      const next = slidValue(parameter, stops, place);
      if (next !== shown) change((shown = next));
      if (place === (direction > 0 ? last : 0)) setPlay(undefined);
      else frame = requestAnimationFrame(advance);
    });
    return () => {
      cancelAnimationFrame(frame);
      drag(false);
    };
  }, [from, parameter, stops, change, drag]);
  return {
    playing: from !== undefined,
    toggle: () => setPlay(from === undefined ? { from: placeOf(parameter, stops, value), loads } : undefined),
    halt: () => setPlay(undefined),
  };
}

import type { NumberParameter, Params, SliderRange } from "../model/parameter";
import { memoize } from "../runtime/memo";

const tidy = (value: number) => Number(value.toPrecision(10));
const sequence = (from: number, to: number) => Array.from({ length: to - from + 1 }, (_, i) => from + i);

function candidates({ min, max, scale, step = 1 }: SliderRange): number[] {
  if (scale === "linear") return sequence(0, Math.floor((max - min) / step + 1e-9)).map((i) => tidy(min + i * step));
  if (scale === "log2") return sequence(0, Math.ceil(Math.log2(max))).flatMap((k) => [2 ** k, 1.5 * 2 ** k]);
  const decades = sequence(Math.floor(Math.log10(min)), Math.ceil(Math.log10(max)));
  const mantissas =
    decades.length > 9
      ? [1, 2, 5]
      : decades.length > 4
        ? [1, 1.5, 2, 3, 5, 7]
        : [1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 7, 8, 9];
  const values = decades.flatMap((exponent) => mantissas.map((mantissa) => Number(`${mantissa}e${exponent}`)));
  return scale === "log" ? values : [...values.filter((value) => value < 0.1), ...sequence(2, 20).map((k) => k / 20)];
}

const stopsOf = memoize((range: SliderRange, integer: boolean) => {
  const inner = candidates(range)
    .map((value) => value + (range.offset ?? 0))
    .filter((value) => value > range.min && value < range.max && (!integer || Number.isInteger(value)));
  return [...new Set([...(range.withZero ? [0] : []), range.min, ...inner, range.max])];
}, 64);

/** The round values at which a slider stops, in ascending order, with both of its ends. */
export function sliderStops(parameter: NumberParameter, params: Params): number[] {
  return stopsOf({ ...parameter.slider, ...parameter.sliderFor?.(params) }, !!parameter.valid.integer);
}

/** The index of the stop that is closest to a value. */
export function nearestStop(stops: number[], value: number): number {
  const clamped = Math.min(stops[stops.length - 1], Math.max(stops[0], value));
  return stops.reduce((best, stop, i) => (Math.abs(stop - clamped) < Math.abs(stops[best] - clamped) ? i : best), 0);
}

import type { Model } from "../model/model";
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

const growsByRatio = ({ slider }: NumberParameter, from: number) => slider.scale !== "linear" && from > 0;

/** Where a value stands on a slider, counted in stops. */
export function placeOf(parameter: NumberParameter, stops: number[], value: number): number {
  const k = stops.findLastIndex((stop) => stop <= value);
  if (k < 0 || k === stops.length - 1) return Math.max(0, k);
  const [from, to] = stops.slice(k);
  return (
    k + (growsByRatio(parameter, from) ? Math.log(value / from) / Math.log(to / from) : (value - from) / (to - from))
  );
}

/** The value at a place between stops, to three digits. A count keeps to its stops. */
export function slidValue(parameter: NumberParameter, stops: number[], place: number): number {
  const k = Math.floor(place);
  const [from, to] = stops.slice(k);
  const leavesZero = from === 0 && parameter.slider.scale !== "linear";
  if (parameter.valid.integer || leavesZero || k === place) return stops[Math.round(place)];
  const value = growsByRatio(parameter, from) ? from * (to / from) ** (place - k) : from + (to - from) * (place - k);
  return Math.max(from, Math.min(to, Number(value.toPrecision(3))));
}

/** The values that the paper uses: the default, and those of its figures and tables. */
export function paperValues({ parameters, presets }: Model, key: string): number[] {
  const values = [parameters[key].default, ...presets.map(({ params }) => params[key])];
  return [...new Set(values)].filter((value) => typeof value === "number");
}

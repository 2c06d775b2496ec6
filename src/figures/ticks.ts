import type { ChartAxis, Range } from "../model/chart";

export interface Ticks {
  values: number[];
  /** Labels, with `^{…}` for exponents. */
  labels: string[];
  /** The axis label, with any offset or factor that the tick labels leave out. */
  title: string;
}

const minus = (text: string | number) => String(text).replace(/-/g, "−");
const powerOfTen = (exponent: number) => (exponent === 0 ? "1" : `10^{${minus(exponent)}}`);
const tidy = (value: number) => Number(value.toPrecision(10));

function niceStep(rough: number): number {
  const decade = 10 ** Math.floor(Math.log10(rough));
  return decade * ([1, 2, 5].find((factor) => factor * decade >= 0.8 * rough) ?? 10);
}

function multiples(step: number, [low, high]: Range): number[] {
  const first = Math.ceil(low / step - 1e-9);
  return Array.from(
    { length: Math.max(0, Math.floor(high / step + 1e-9) - first + 1) },
    (_, i) => (first + i) * step + 0,
  );
}

/** The roundest number near a range that is too narrow to label in full, such as 1 for a cluster at 1 ± 10⁻⁸. */
function offsetOf([low, high]: Range): number {
  const [centre, span] = [(low + high) / 2, high - low];
  if (span > 5e-3 * Math.abs(centre)) return 0;
  for (let digits = 1; digits < 16; digits++) {
    const rounded = Number(centre.toPrecision(digits));
    if (Math.abs(rounded - centre) < 20 * span) return rounded;
  }
  return centre;
}

function linearTicks({ label, integer }: ChartAxis, range: Range, count: number): Ticks {
  const offset = integer ? 0 : offsetOf(range);
  const shifted = multiples(Math.max(integer ? 1 : 0, niceStep((range[1] - range[0]) / count)), [
    range[0] - offset,
    range[1] - offset,
  ]);
  const largest = Math.max(...shifted.map(Math.abs));
  const exponent = largest > 0 && (largest < 0.01 || largest >= 1e5) ? Math.floor(Math.log10(largest) + 1e-9) : 0;
  const quantity = offset ? `${label} ${offset > 0 ? "−" : "+"} ${Math.abs(offset)}` : label;
  return {
    values: shifted.map((value) => value + offset),
    labels: shifted.map((value) => minus(tidy(value / 10 ** exponent))),
    title: exponent ? `${quantity}  (×${powerOfTen(exponent)})` : quantity,
  };
}

function logTicks(axis: ChartAxis, range: Range, count: number): Ticks {
  const decades = range[1] - range[0];
  if (decades >= 2.5) {
    const step = [1, 2, 3, 4, 5].find((candidate) => decades / candidate <= count) ?? niceStep(decades / count);
    const exponents = multiples(step, range);
    return {
      values: exponents.map((exponent) => 10 ** exponent),
      labels: exponents.map(powerOfTen),
      title: axis.label,
    };
  }
  // Within a decade or two, the ticks are those of a linear axis or 1, 2, 5, and share one power of ten.
  const [low, high] = [10 ** range[0], 10 ** range[1]];
  if (decades < 1) return linearTicks(axis, [low, high], count);
  const exponents = multiples(1, [range[0] - 1, range[1]]);
  const factors = decades * 3 > count + 2 ? [1, 3] : [1, 2, 5];
  const values = exponents
    .flatMap((e) => factors.map((factor) => tidy(factor * 10 ** e)))
    .filter((v) => v >= low && v <= high);
  const shared = low < 0.005 || high > 1e5 ? Math.floor(Math.log10(high)) - 1 : 0;
  const title = shared ? `${axis.label}  (×${powerOfTen(shared)})` : axis.label;
  return { values, labels: values.map((value) => String(tidy(value / 10 ** shared))), title };
}

/** About `count` ticks for a range, which for a log axis is a range of exponents. */
export function ticksFor(axis: ChartAxis, range: Range, count: number): Ticks {
  if (axis.ticks) return { ...axis.ticks, title: axis.label };
  return (axis.log ? logTicks : linearTicks)(axis, range, Math.max(3.5, count));
}

// What the inverse source problems declare alike. `inverseFigures.ts` draws them.
import type { Metric } from "./model";
import type { NumberParameter } from "./parameter";
import { linear, log } from "./shared";

export interface DataParams {
  /** The user's own, or empty. */
  measurements: string;
  noise: number;
  seed: number;
}

export const isSynthetic = ({ measurements }: DataParams): boolean => measurements === "";

export function noiseLevel(value: number, least: number): NumberParameter<DataParams> {
  const slider = { ...log(least, 0.3), withZero: true };
  return {
    symbol: "\\varepsilon",
    label: "Noise",
    main: true,
    default: value,
    valid: { min: 0 },
    slider,
    when: isSynthetic,
  };
}

export const noiseSeed: NumberParameter<DataParams> = {
  label: "Seed",
  main: true,
  isSeed: true,
  default: 1,
  valid: { integer: true },
  slider: linear(1, 100, 1),
  when: isSynthetic,
};

export const SOURCE_FILE = "source.csv";

export const SOURCE_NORM: Metric = { label: "Source norm", meaning: "The norm of the recovered source.", digits: 6 };
export const DATA_NORM: Metric = { label: "Data norm", meaning: "The norm of the final state without noise." };

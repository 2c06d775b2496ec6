// What the inverse source problems declare alike. `inverseFigures.ts` draws them.
import { headerOf } from "../../formats/dataset";
import type { Metric } from "../../model/model";
import type { DataParameter, NumberParameter } from "../../model/parameter";
import { linear, log } from "../../model/common";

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

/** Its value is empty where there are none. */
export function measurementsParameter(highestDimension: 1 | 2): DataParameter<unknown> {
  const [table, grid] = highestDimension === 2 ? [", or in 2D a square table", ["grid"]] : ["", []];
  return {
    label: "Your measurements",
    main: true,
    default: "",
    file: {
      content: `the final state: one column of values at the interior nodes, or two columns x and value${table}`,
      kinds: ["values", "pairs", ...grid],
      extension: "csv",
      largest: 20e6,
      codec: async () => (await import("./measurementFile")).measurementFile,
    },
  };
}

/** The number of interior nodes a direction that the data fix. Pairs x, value are interpolated, and fix none. */
export function measuredSize(measurements: string, dimension: 1 | 2): number | undefined {
  const header = headerOf(measurements);
  if (dimension === 2) return header?.rows === header?.columns ? header?.rows : undefined;
  return header?.kind === "values" ? header.rows : undefined;
}

export const SOURCE_FILE = "source.csv";

export const SOURCE_NORM: Metric = { label: "Source norm", meaning: "The norm of the recovered source.", digits: 6 };
export const DATA_NORM: Metric = { label: "Data norm", meaning: "The norm of the final state without noise." };

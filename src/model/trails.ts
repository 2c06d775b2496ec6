import type { ChartAxis } from "./chart";
import type { Params } from "./parameter";

/** The spectra to compute for a root locus. */
export interface TrailPlan {
  key: string;
  axis: ChartAxis;
  /** In ascending order of the parameter `key`. */
  along: Params[];
}

/** The paths of some eigenvalues. Entry k of each is an eigenvalue at `values[k]`. */
export interface Trails extends Omit<TrailPlan, "along"> {
  kind: "trails";
  values: number[];
  paths: { re: number[]; im: number[] }[];
  /** Whether every spectrum was that of the size asked for. */
  exact: boolean;
}

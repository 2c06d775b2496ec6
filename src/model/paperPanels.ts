// Shorthands for declaring a paper's figures.
import type { Look, Panel } from "./composition";
import type { Varied } from "./model";
import type { Value } from "./parameter";

export const vary = (key: string, ...values: Value[]): Varied => ({ key, values: values.join() });

/** Spectra in the complex plane, one panel for each combination of values. */
export const spectra = (...across: Varied[]): Panel => ({ figure: "spectrum", view: "plane", across });

/** For spectra of very different sizes, which their titles name. */
export const FREE_AXES: Look = { sharedAxes: false, legend: "none" };

/** Fields of the solution as surfaces, one panel each. */
export const surfaces = (quantities: string[], more: Panel = {}): Panel[] =>
  quantities.map((quantity) => ({ figure: "solution", view: "surface", quantity, title: quantity, ...more }));

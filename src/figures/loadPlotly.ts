import type PlotlyBundle from "plotly.js-cartesian-dist-min";

export type Plotly = typeof PlotlyBundle;

/** Plotly is most of the app's weight, so it arrives only once a figure needs it. */
export const loadPlotly = async (): Promise<Plotly> => (await import("plotly.js-cartesian-dist-min")).default;

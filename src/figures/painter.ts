import isEqual from "fast-deep-equal";
import type { Config, Data, Layout } from "plotly.js-dist-min";
import type { Chart } from "../model/chart";
import type { Figure } from "./draw";
import type { Plotly } from "./loadPlotly";
import type { ScatterTrace } from "./traces";

const CONFIG = {
  displayModeBar: false,
  showSendToCloud: false,
  showTips: false,
  doubleClick: false,
  showAxisRangeEntryBoxes: false,
} satisfies Partial<Config>;

/** All of a trace but where its points are. */
const looks = (trace: Data) =>
  trace.type === "scatter" ? { ...trace, x: undefined, y: undefined, customdata: undefined } : trace;

/** Far less than one step of a colour map. */
const INVISIBLE = 1e-4;

/** Whether two charts differ at most by changes in a raster that nobody could see, as two solves of one problem do. */
export function looksAlike(chart: Chart, other: Chart): boolean {
  const [a, b] = [chart.raster, other.raster];
  if (chart === other || !a || !b || a.values.length !== b.values.length) return chart === other;
  const slack = INVISIBLE * (a.range[1] - a.range[0]);
  for (let i = 0; i < a.values.length; i++) if (!(Math.abs(a.values[i] - b.values[i]) <= slack)) return false;
  return isEqual({ ...chart, raster: { ...a, values: undefined } }, { ...other, raster: { ...b, values: undefined } });
}

/** Puts figures into one element, doing as little as each change allows. */
export class Painter {
  private shown: Figure | undefined;
  /** Plotly writes into what it is given, so it gets copies. */
  private given: { data: Data[]; layout: Partial<Layout> } = { data: [], layout: {} };

  constructor(
    private readonly plotly: Plotly,
    private readonly element: HTMLElement,
    private readonly dragmode: Layout["dragmode"],
  ) {}

  paint(figure: Figure): void {
    const { shown, given } = this;
    this.shown = figure;
    const sameLayout = isEqual(figure.layout, shown?.layout);
    if (sameLayout && isEqual(figure.data, shown?.data)) return;
    const onlyPointsMoved = sameLayout && isEqual(figure.data.map(looks), shown?.data.map(looks));
    // Plotly takes an instant transition as leave to move the points and keep the axes, which is three times as
    // fast. It does so only if every other array is the one that it already has.
    this.given = onlyPointsMoved
      ? {
          data: given.data.map((trace, i) => moved(trace, figure.data[i])),
          layout: { ...given.layout, transition: { duration: 0 } },
        }
      : structuredClone({ data: figure.data, layout: { ...figure.layout, dragmode: this.dragmode } });
    void this.plotly.react(this.element, this.given.data, this.given.layout, CONFIG);
    // With a view box the picture can shrink to the paper, where nothing is redrawn.
    for (const svg of this.element.querySelectorAll(".main-svg"))
      svg.setAttribute("viewBox", `0 0 ${figure.layout.width} ${figure.layout.height}`);
  }

  /** Call this when the reader has changed the picture, so that the next figure is painted in full. */
  forget(): void {
    this.shown = undefined;
  }

  dispose(): void {
    this.plotly.purge(this.element);
  }
}

function moved(trace: Data, to: Data): Data {
  if (trace.type !== "scatter") return trace;
  const { x, y, customdata } = to as ScatterTrace;
  (trace.customdata as number[] | undefined)?.splice(0, Infinity, ...(customdata as number[]));
  return { ...trace, x, y };
}

import { useEffect, useLayoutEffect, useRef } from "react";
import type { PlotlyHTMLElement } from "plotly.js-dist-min";
import { drawChart } from "../../figures/draw";
import { loadPlotly } from "../../figures/loadPlotly";
import type { FigureStyle } from "../../figures/style";
import { fitView, spillsOver, widened, type View } from "../../figures/view";
import type { Chart } from "../../models/core/chart";
import { useLoaded, useOnScreen, useSize } from "../common/hooks";

interface Props {
  chart: Chart;
  style: FigureStyle;
  zoom: View | undefined;
  /** A slider is being held, so the axes hold still. */
  dragging: boolean;
  /** A newer chart is on its way. */
  pending: boolean;
  onZoom(view: View | undefined): void;
  onDrawn(chart: Chart, spills: boolean): void;
  onPick?(x: number, y: number): void;
}

/** A figure that is off screen is drawn only once the input has rested this long. */
const REST_MILLISECONDS = 300;
const CONFIG = {
  displayModeBar: false,
  showSendToCloud: false,
  showTips: false,
  doubleClick: false,
  showAxisRangeEntryBoxes: false,
} as const;
/** On a touch screen a drag has to scroll the page. */
const DRAG_MODE = matchMedia("(pointer: coarse)").matches ? false : "zoom";

export function Plot({ chart, style, zoom, dragging, pending, onZoom, onDrawn, onPick }: Props) {
  const frame = useRef<HTMLDivElement>(null);
  const target = useRef<HTMLDivElement>(null);
  const last = useRef<{ signature?: string; view?: View; holding?: boolean }>({});
  const handlers = useRef({ onZoom, onPick });
  const Plotly = useLoaded(loadPlotly);
  const { width, height } = useSize(frame);
  const onScreen = useOnScreen(frame);

  useEffect(() => void (handlers.current = { onZoom, onPick }));
  useEffect(() => {
    const element = target.current;
    return () => {
      last.current = {};
      if (element) Plotly?.purge(element);
    };
  }, [Plotly]);

  useLayoutEffect(() => {
    const element = target.current as unknown as PlotlyHTMLElement | null;
    if (!Plotly || !element || !width || !height) return;
    const draw = () => {
      const holding = !chart.raster && !chart.y.range && (dragging || (pending && !!last.current.holding));
      const view = zoom ?? (holding ? last.current.view : undefined) ?? fitView(chart);
      const figure = drawChart(chart, { width, height, style, view, moving: dragging });
      const [signature, isFirst] = [JSON.stringify(figure), last.current.signature === undefined];
      if (signature !== last.current.signature)
        void Plotly.react(element, figure.data, { ...figure.layout, dragmode: DRAG_MODE }, CONFIG);
      last.current = { signature, view, holding };
      if (isFirst) listen(element, handlers);
      onDrawn(chart, holding && !zoom && spillsOver(chart, figure.view));
    };
    if (onScreen) return draw();
    const timer = setTimeout(draw, dragging ? 10 * REST_MILLISECONDS : REST_MILLISECONDS);
    return () => clearTimeout(timer);
  }, [Plotly, chart, style, zoom, dragging, pending, width, height, onScreen, onDrawn]);

  return (
    <div className="plot" ref={frame} aria-hidden>
      <div ref={target} />
    </div>
  );
}

function listen(element: PlotlyHTMLElement, handlers: { current: Pick<Props, "onZoom" | "onPick"> }): void {
  const rangeOf = (axis: "xaxis" | "yaxis") =>
    widened((element.layout[axis]?.range as number[]).toSorted((a, b) => a - b) as [number, number]);
  element.on("plotly_relayout", () => handlers.current.onZoom({ x: rangeOf("xaxis"), y: rangeOf("yaxis") }));
  element.on("plotly_doubleclick", () => handlers.current.onZoom(undefined));
  element.on("plotly_click", ({ points: [point] }) => handlers.current.onPick?.(Number(point.x), Number(point.y)));
}

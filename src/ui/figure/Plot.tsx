import isEqual from "fast-deep-equal";
import { useEffect, useLayoutEffect, useRef } from "react";
import type { PlotlyHTMLElement } from "plotly.js-dist-min";
import { drawChart, type DrawOptions, type Figure } from "../../figures/draw";
import { loadPlotly } from "../../figures/loadPlotly";
import { Painter, looksAlike } from "../../figures/painter";
import type { FigureStyle } from "../../figures/style";
import { spillsOver, steadyView, widened, type View } from "../../figures/view";
import type { Chart } from "../../model/chart";
import { useLatest, useLoaded, useOnScreen, useSize } from "../common/hooks";
import { useMode } from "../mode";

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
/** On a touch screen a drag has to scroll the page. */
const DRAG_MODE = matchMedia("(pointer: coarse)").matches ? false : "zoom";

type Input = DrawOptions & { chart: Chart };

function isEqualInput({ chart, ...options }: Input, other?: Input): boolean {
  const { chart: otherChart, ...otherOptions } = other ?? {};
  return !!otherChart && looksAlike(chart, otherChart) && isEqual(options, otherOptions);
}

export function Plot({ chart, style, zoom, dragging, pending, onZoom, onDrawn, onPick }: Props) {
  const frame = useRef<HTMLDivElement>(null);
  const target = useRef<HTMLDivElement>(null);
  const last = useRef<{ painter?: Painter; input?: Input; figure?: Figure; holding?: boolean }>({});
  const zoomTo = useLatest(onZoom);
  const pick = useLatest((x: number, y: number) => onPick?.(x, y));
  const Plotly = useLoaded(loadPlotly);
  const { width, height } = useSize(frame);
  const printing = useMode((state) => state.mode === "printing");
  const onScreen = useOnScreen(frame) || printing;

  useEffect(() => {
    return () => {
      last.current.painter?.dispose();
      last.current = {};
    };
  }, []);

  useLayoutEffect(() => {
    const element = target.current;
    if (!Plotly || !element || !width || !height) return;
    const draw = () => {
      const before = last.current;
      const painter = before.painter ?? new Painter(Plotly, element, DRAG_MODE);
      const holding = !chart.raster && !chart.y.range && (dragging || (pending && !!before.holding));
      const view = zoom ?? (holding ? before.input?.view : undefined) ?? steadyView(chart, before.input);
      const input = { chart, view, style, width, height, moving: dragging };
      const figure = before.figure && isEqualInput(input, before.input) ? before.figure : drawChart(chart, input);
      if (figure !== before.figure) painter.paint(figure);
      if (!before.painter) listen(element as unknown as PlotlyHTMLElement, painter, { onZoom: zoomTo, onPick: pick });
      last.current = { painter, input: figure === before.figure ? before.input : input, figure, holding };
      onDrawn(chart, holding && !zoom && spillsOver(chart, figure.view));
    };
    if (onScreen) return draw();
    const timer = setTimeout(draw, dragging ? 10 * REST_MILLISECONDS : REST_MILLISECONDS);
    return () => clearTimeout(timer);
  }, [Plotly, chart, style, zoom, dragging, pending, width, height, onScreen, onDrawn, zoomTo, pick]);

  return (
    <div className="plot" ref={frame} aria-hidden>
      <div ref={target} />
    </div>
  );
}

function listen(element: PlotlyHTMLElement, painter: Painter, handlers: Pick<Props, "onZoom" | "onPick">): void {
  const rangeOf = (axis: "xaxis" | "yaxis") =>
    widened((element.layout[axis]?.range as number[]).toSorted((a, b) => a - b) as [number, number]);
  element.on("plotly_relayout", () => {
    painter.forget();
    handlers.onZoom({ x: rangeOf("xaxis"), y: rangeOf("yaxis") });
  });
  element.on("plotly_doubleclick", () => handlers.onZoom(undefined));
  element.on("plotly_click", ({ points: [point] }) => handlers.onPick?.(Number(point.x), Number(point.y)));
}

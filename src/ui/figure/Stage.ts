import { paintCanvas } from "../../figures/painters/canvas";
import { paintFrame } from "../../figures/painters/frame";
import type { Handlers } from "../../figures/painters/plotly";
import type { Scene } from "../../figures/scene/primitives";
import type { FigureStyle } from "../../figures/style";

/** Plotly takes over once no figure has changed for this long, one figure at a time. */
const REST_MILLISECONDS = 350;

let plotly: typeof import("../../figures/painters/plotly") | undefined;
let timer: ReturnType<typeof setTimeout> | undefined;
const waiting = new Set<Stage>();

/** Where Plotly cannot be loaded, the canvas stays, and the next rest tries again. */
const loadPlotly = () => import("../../figures/painters/plotly").then((loaded) => (plotly = loaded)).catch(() => {});

async function handOverNext(): Promise<void> {
  const turn = timer;
  if (!plotly) await loadPlotly();
  const all = [...waiting];
  if (turn !== timer || all.length === 0 || all.some((stage) => stage.held) || !plotly) return;
  all[0].handOver();
  timer = setTimeout(handOverNext, 20);
}

/** Puts off every handover, since more input is likely to follow. */
export function stir(): void {
  clearTimeout(timer);
  timer = setTimeout(handOverNext, REST_MILLISECONDS);
}

/** A plot's three layers: the canvas, Plotly in its place at rest, and the frame over both. */
export class Stage {
  /** A slider is being held. */
  held = false;
  scene: Scene | undefined;
  private style: FigureStyle | undefined;
  private readonly canvas: HTMLCanvasElement;
  private readonly target: HTMLElement;
  private readonly frame: SVGElement;

  constructor(
    private readonly element: HTMLElement,
    private readonly handlers: Handlers,
  ) {
    [this.canvas, this.target, this.frame] = element.children as unknown as [
      HTMLCanvasElement,
      HTMLElement,
      SVGElement,
    ];
  }

  show(scene: Scene, style: FigureStyle): void {
    this.scene = scene;
    this.style = style;
    paintCanvas(this.canvas, scene);
    paintFrame(this.frame, scene);
    // A surface is turned, not zoomed, so it has no use for Plotly.
    const turns = !!scene.panels[0].view.turn;
    this.setPainter(turns ? "surface" : "canvas");
    if (turns) waiting.delete(this);
    else waiting.add(this);
    stir();
  }

  /** Now, if Plotly is there. */
  handOver(): void {
    if (!plotly || !this.scene || !this.style || this.held || !waiting.delete(this)) return;
    plotly.paintPlotly(this.target, this.scene, this.style, this.handlers);
    this.setPainter("plotly");
  }

  dispose(): void {
    waiting.delete(this);
    plotly?.purge(this.target);
  }

  private setPainter(name: string): void {
    if (this.element.dataset.painter !== name) this.element.dataset.painter = name;
  }
}

import { paintCanvas } from "../../figures/painters/canvas";
import { paintFrame } from "../../figures/painters/frame";
import type { Handlers } from "../../figures/painters/plotly";
import type { Scene } from "../../figures/scene/primitives";
import type { FigureStyle } from "../../figures/style";

/** Plotly takes over once no figure has changed for this long, one figure at a time. */
const REST_MILLISECONDS = 350;

let plotly: typeof import("../../figures/painters/plotly") | undefined;
let stirred = 0;
let isHandingOver = false;
const waiting = new Set<Stage>();

/** Where Plotly cannot be loaded, the canvas stays, and the next rest tries again. */
const loadPlotly = () =>
  import("../../figures/painters/plotly")
    .then(({ paintPlotly, purge }) => (plotly = { paintPlotly, purge }))
    .catch(() => {});

const sleep = (milliseconds: number) => new Promise((resolve) => setTimeout(resolve, milliseconds));

async function handOverAll(): Promise<void> {
  isHandingOver = true;
  try {
    while (waiting.size > 0) {
      await sleep(Math.max(20, stirred + REST_MILLISECONDS - performance.now()));
      if (performance.now() < stirred + REST_MILLISECONDS) continue;
      const stages = [...waiting];
      if (stages.some((stage) => stage.held)) return;
      if (plotly) stages[0]?.handOver();
      else if (!(await loadPlotly())) return;
    }
  } finally {
    isHandingOver = false;
  }
}

/** Puts off every handover, since more input is likely to follow. */
export function stir(): void {
  stirred = performance.now();
  if (!isHandingOver) void handOverAll();
}

// A canvas keeps the font that it had when it was painted.
document.fonts.addEventListener("loadingdone", () => waiting.forEach((stage) => stage.repaint()));

const firstNote = ({ frame, noteCount = 0 }: Scene) => frame.length - noteCount;

/** A plot's layers: the canvas, Plotly and the notes in its place at rest, and the axes over both. */
export class Stage {
  /** A slider is being held. */
  held = false;
  scene: Scene | undefined;
  private style: FigureStyle | undefined;
  private readonly canvas: HTMLCanvasElement;
  private readonly target: HTMLElement;
  private readonly notes: SVGElement;
  private readonly frame: SVGElement;

  constructor(
    private readonly element: HTMLElement,
    private readonly handlers: Handlers,
  ) {
    this.canvas = element.children[0] as HTMLCanvasElement;
    this.target = element.children[1] as HTMLElement;
    this.notes = element.children[2] as SVGElement;
    this.frame = element.children[3] as SVGElement;
  }

  show(scene: Scene, style: FigureStyle): void {
    this.scene = scene;
    this.style = style;
    this.repaint();
    paintFrame(this.frame, scene, scene.frame.slice(0, firstNote(scene)));
    // A surface is turned, not zoomed, so it has no use for Plotly.
    const turns = !!scene.panels[0].view.turn;
    this.setPainter(turns ? "surface" : "canvas");
    if (turns) waiting.delete(this);
    else waiting.add(this);
    stir();
  }

  repaint(): void {
    if (this.scene && this.style) paintCanvas(this.canvas, this.scene, this.style.font);
  }

  /** Now, if Plotly is there. */
  handOver(): void {
    if (!plotly || !this.scene || !this.style || this.held || !waiting.delete(this)) return;
    plotly.paintPlotly(this.target, this.scene, this.style, this.handlers);
    paintFrame(this.notes, this.scene, this.scene.frame.slice(firstNote(this.scene)));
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

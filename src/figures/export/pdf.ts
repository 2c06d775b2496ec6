// jsPDF keeps the file and embeds the fonts. Shapes go in as PDF operators, which is several times more compact.
import { strFromU8 } from "fflate";
import { GState, jsPDF } from "jspdf";
import { POINTS_PER_PIXEL, pageLayers, type Page } from "../composition/page";
import type { Item, Marks, Path, Text } from "../scene/primitives";
import { cellPaths, markOutline } from "../scene/shapes";
import { channels } from "../style";
import { fontBytes, type Font } from "./fonts";
import { short, traced } from "./outlines";

/** Where the control points of a quarter circle lie, in radii. */
const KAPPA = 0.5523;

const rgb = (colour: string) =>
  channels(colour)
    .map((value) => (value / 255).toFixed(3))
    .join(" ");

function markPath({ shape, size }: Marks): string {
  const corners = markOutline(shape, size);
  if (corners) return `${corners.map(([x, y], k) => `${short(x)} ${short(y)} ${k ? "l" : "m"}`).join(" ")} h`;
  const [r, c] = [size / 2, (KAPPA * size) / 2].map(short);
  return `${r} 0 m ${r} ${c} ${c} ${r} 0 ${r} c -${c} ${r} -${r} ${c} -${r} 0 c -${r} -${c} -${c} -${r} 0 -${r} c ${c} -${r} ${r} -${c} ${r} 0 c h`;
}

export async function pagePdf(page: Page): Promise<Uint8Array<ArrayBuffer>> {
  const [width, height] = [page.width, page.height].map((pixels) => pixels * POINTS_PER_PIXEL);
  const orientation = width > height ? "landscape" : "portrait";
  const pdf = new jsPDF({
    unit: "pt",
    format: [width, height],
    orientation,
    compress: true,
    putOnlyUsedFonts: true,
    floatPrecision: 5,
  });
  const write = (pdf.internal as unknown as { write(text: string): void }).write;
  const layers = pageLayers(page);

  const addFont = async (font: Font) => {
    pdf.addFileToVFS(`${font}.ttf`, strFromU8(await fontBytes(font), true));
    pdf.addFont(`${font}.ttf`, `DejaVu-${font}`, "normal");
    return pdf.setFont(`DejaVu-${font}`).getFont().metadata as { characterToGlyph(code: number): number };
  };
  const glyphs = await addFont(page.look.font);
  // The sans font has signs that the serif one lacks.
  const fontFor = (text: string): Font =>
    [...text].every((character) => glyphs.characterToGlyph(character.charCodeAt(0))) ? page.look.font : "sans";
  const runs = layers.flatMap(({ items }) => items.flatMap((item) => (item.kind === "text" ? item.runs : [])));
  if (runs.some((run) => fontFor(run.text) !== page.look.font)) await addFont("sans");

  /** Draws in the scene's pixels, whose y runs down. */
  function shape(item: Path | Marks): void {
    const { fill, stroke } = item;
    const operator = fill && stroke ? "B" : fill ? "f" : "S";
    const outline = item.kind === "marks" && markPath(item);
    const body = outline
      ? item.x.map((x, k) => `q 1 0 0 1 ${short(x)} ${short(item.y[k])} cm ${outline} ${operator} Q`).join("\n")
      : traced(
          item,
          (at) => `${at} m\n`,
          (at) => `${at} l\n`,
        );
    if (!body) return;
    pdf.saveGraphicsState();
    pdf.setGState(new GState({ opacity: fill?.opacity ?? 1, "stroke-opacity": stroke?.opacity ?? 1 }));
    write(`${POINTS_PER_PIXEL} 0 0 -${POINTS_PER_PIXEL} 0 ${height.toFixed(3)} cm 1 j`);
    if (fill) write(`${rgb(fill.colour)} rg`);
    if (stroke) write(`${rgb(stroke.colour)} RG ${short(stroke.width)} w [${stroke.dash?.join(" ") ?? ""}] 0 d`);
    write(outline ? body : body + operator);
    pdf.restoreGraphicsState();
  }

  function words({ x, y, runs, anchor, colour, turned }: Text): void {
    const choose = ({ text, size }: Text["runs"][number]) =>
      pdf.setFont(`DejaVu-${fontFor(text)}`).setFontSize(size * POINTS_PER_PIXEL);
    const widths = runs.map((run) => choose(run).getTextWidth(run.text));
    let along = -{ start: 0, middle: 0.5, end: 1 }[anchor] * widths.reduce((sum, part) => sum + part, 0);
    pdf.setTextColor(colour);
    for (const [k, run] of runs.entries()) {
      const rise = run.rise * POINTS_PER_PIXEL;
      const [right, down] = turned ? [-rise, -along] : [along, -rise];
      choose(run).text(
        run.text,
        x * POINTS_PER_PIXEL + right,
        y * POINTS_PER_PIXEL + down,
        turned ? { angle: 90 } : {},
      );
      along += widths[k];
    }
  }

  const draw = (item: Item) =>
    item.kind === "text" ? words(item) : item.kind === "cells" ? cellPaths(item).forEach(shape) : shape(item);
  for (const { clip, items } of layers) {
    pdf.saveGraphicsState();
    if (clip) {
      const sides = [clip.left, page.height - clip.top - clip.height, clip.width, clip.height];
      write(`${sides.map((side) => short(side * POINTS_PER_PIXEL)).join(" ")} re W n`);
    }
    items.forEach(draw);
    pdf.restoreGraphicsState();
  }
  return new Uint8Array(pdf.output("arraybuffer"));
}

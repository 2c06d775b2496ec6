import { pageLayers, type Page } from "../composition/page";
import { PIXELS_PER_MM } from "../composition/sheet";
import type { Item, Marks, Path, Text } from "../scene/primitives";
import { cellPaths, markOutline } from "../scene/shapes";
import { short, traced } from "./outlines";

const FAMILIES = { sans: "'DejaVu Sans', Verdana, sans-serif", serif: "'DejaVu Serif', 'DejaVu Sans', Georgia, serif" };

const ENTITIES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;" };

/** XML has no way to write a control character. */
const escaped = (text: string) =>
  text.replace(/[&<>]/g, (character) => ENTITIES[character]).replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, " ");

const attributes = (all: Record<string, string | number | undefined>) =>
  Object.entries(all)
    .map(([name, value]) =>
      value === undefined ? "" : ` ${name}="${typeof value === "number" ? short(value) : value}"`,
    )
    .join("");

const partly = (opacity = 1) => (opacity < 1 ? opacity : undefined);

const paint = ({ fill, stroke }: Path | Marks) =>
  attributes({
    fill: fill?.colour ?? "none",
    "fill-opacity": partly(fill?.opacity),
    stroke: stroke?.colour,
    "stroke-opacity": partly(stroke?.opacity),
    "stroke-width": stroke?.width,
    "stroke-dasharray": stroke?.dash?.join(" "),
  });

function marksSvg(marks: Marks): string {
  const corners = markOutline(marks.shape, marks.size);
  const steps = corners
    ?.map(([x, y], k) =>
      k ? `l${short(x - corners[k - 1][0])} ${short(y - corners[k - 1][1])}` : `m${short(x)} ${short(y)}`,
    )
    .join("");
  const one = (x: string, y: string) =>
    steps ? `<path d="M${x} ${y}${steps}z"/>` : `<circle cx="${x}" cy="${y}" r="${short(marks.size / 2)}"/>`;
  return `<g class="marks"${paint(marks)}>${marks.x.map((x, k) => one(short(x), short(marks.y[k]))).join("")}</g>`;
}

function textSvg({ x, y, runs, anchor, colour, turned }: Text): string {
  const size = runs[0]?.size;
  const spans = runs.map((run, k) => {
    const dy = (runs[k - 1]?.rise ?? 0) - run.rise;
    return k || dy
      ? `<tspan${attributes({ dy, "font-size": run.size })}>${escaped(run.text)}</tspan>`
      : escaped(run.text);
  });
  const transform = turned ? `rotate(-90 ${short(x)} ${short(y)})` : undefined;
  return `<text${attributes({ x, y, "font-size": size, "text-anchor": anchor, fill: colour, transform })}>${spans.join("")}</text>`;
}

function itemSvg(item: Item): string {
  if (item.kind === "text") return textSvg(item);
  if (item.kind === "marks") return marksSvg(item);
  if (item.kind === "cells") return cellPaths(item).map(itemSvg).join("\n");
  return `<path d="${traced(
    item,
    (at) => `M${at}`,
    (at) => ` ${at}`,
  )}"${paint(item)}/>`;
}

export interface PictureNotes {
  /** ASCII text from which the figure can be opened again. */
  stamp?: string;
  description?: string;
}

export function pageSvg(page: Page, { stamp, description }: PictureNotes = {}): string {
  const { width, height, look } = page;
  const layers = pageLayers(page).map(({ clip, items }) => {
    const body = items.map(itemSvg).join("\n");
    if (!clip) return body;
    // Named after its box, so that two figures in one document cannot mistake each other's.
    const box = { x: clip.left, y: clip.top, width: clip.width, height: clip.height };
    const id = `clip-${Object.values(box).map(short).join("-")}`;
    return `<clipPath id="${id}"><rect${attributes(box)}/></clipPath>\n<g clip-path="url(#${id})">\n${body}\n</g>`;
  });
  const root = attributes({
    xmlns: "http://www.w3.org/2000/svg",
    width: `${short(width / PIXELS_PER_MM)}mm`,
    height: `${short(height / PIXELS_PER_MM)}mm`,
    viewBox: `0 0 ${short(width)} ${short(height)}`,
    "font-family": FAMILIES[look.font],
    "stroke-linejoin": "round",
  });
  const lines = [
    `<svg${root}>`,
    stamp && `<metadata>${escaped(stamp)}</metadata>`,
    description && `<desc>${escaped(description)}</desc>`,
    `<rect${attributes({ width, height, fill: page.style.background })}/>`,
    ...layers,
    "</svg>\n",
  ];
  return lines.filter(Boolean).join("\n");
}

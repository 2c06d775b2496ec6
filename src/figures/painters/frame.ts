// Axes lie over both painters as SVG, and cost nothing while they hold still. At rest, so do the notes.
import { memoize } from "../../runtime/memo";
import { escapeMarkup } from "../plotlyText";
import type { Cells, Item, Paint, Path, Scene, Text } from "../scene/primitives";
import { cellPaths } from "../scene/shapes";

const short = (pixels: number) => Math.round(100 * pixels) / 100;

const painted = (role: string, paint?: Paint) =>
  paint ? `${role}="${paint.colour}" ${role}-opacity="${paint.opacity ?? 1}"` : `${role}="none"`;

function pathMarkup({ x, y, fill, stroke }: Path): string {
  const steps = x.map((_, i) =>
    Number.isNaN(x[i]) ? "" : `${Number.isFinite(x[i - 1]) ? "L" : "M"}${short(x[i])} ${short(y[i])}`,
  );
  return `<path d="${steps.join("")}" ${painted("fill", fill)} ${painted("stroke", stroke)} stroke-width="${stroke?.width ?? 0}"/>`;
}

function textMarkup({ x, y, runs, anchor, turned, ...paint }: Text): string {
  const spans = runs.map(
    ({ text, size, rise }, k) =>
      `<tspan font-size="${short(size)}" dy="${short((runs[k - 1]?.rise ?? 0) - rise)}">${escapeMarkup(text)}</tspan>`,
  );
  // A transform makes work for the compositor in every frame.
  const place = turned
    ? `transform="translate(${short(x)} ${short(y)}) rotate(-90)"`
    : `x="${short(x)}" y="${short(y)}"`;
  return `<text ${place} text-anchor="${anchor}" ${painted("fill", paint)}>${spans.join("")}</text>`;
}

const barMarkup = memoize(
  (bar: Cells) => `<g shape-rendering="crispEdges">${cellPaths(bar).map(pathMarkup).join("")}</g>`,
  8,
);

function markup(item: Item): string {
  if (item.kind === "cells") return barMarkup(item);
  return item.kind === "path" ? pathMarkup(item) : item.kind === "text" ? textMarkup(item) : "";
}

const shown = new WeakMap<Element, string[]>();

/** Touches only the items that have changed, which during a drag are few. */
export function paintFrame(svg: SVGElement, { width, height }: Scene, items: Item[]): void {
  const viewBox = `0 0 ${width} ${height}`;
  if (svg.getAttribute("viewBox") !== viewBox)
    for (const [name, value] of Object.entries({ viewBox, width, height })) svg.setAttribute(name, String(value));
  const before = shown.get(svg) ?? [];
  const now = items.map(markup).filter(Boolean);
  now.forEach((text, k) => {
    if (k >= before.length) svg.insertAdjacentHTML("beforeend", text);
    else if (text !== before[k]) svg.children[k].outerHTML = text;
  });
  while (svg.children.length > now.length) svg.lastChild?.remove();
  shown.set(svg, now);
}

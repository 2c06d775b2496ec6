import isEqual from "fast-deep-equal";
import { memo, type ComponentProps } from "react";
import { regionLook } from "../../figures/regions";
import { legendItems } from "../../figures/scene/layout";
import { MARKERS, seriesColour, type FigureStyle } from "../../figures/style";
import type { Chart, Region, Series } from "../../model/chart";
import { Label } from "../common/Label";

const SHAPES: Record<(typeof MARKERS)[number], string> = {
  circle: "M-3.5 0a3.5 3.5 0 1 0 7 0a3.5 3.5 0 1 0-7 0",
  square: "M-3-3h6v6h-6z",
  diamond: "M0-4.5 4.5 0 0 4.5-4.5 0z",
  "triangle-up": "M0-4 4.2 3.2h-8.4z",
  "triangle-down": "M0 4 4.2-3.2h-8.4z",
  cross: "M-1.3-4h2.6v2.7H4v2.6H1.3V4h-2.6V1.3H-4v-2.6h2.7z",
  x: "M-2-4 0-2 2-4 4-2 2 0 4 2 2 4 0 2-2 4-4 2-2 0-4-2z",
};

export function Swatch({
  item,
  style,
}: {
  item: Pick<Series, "style" | "colour" | "faint"> | Pick<Region, "kind">;
  style: FigureStyle;
}) {
  const look = "kind" in item ? regionLook(item) : item.style;
  const colour = "kind" in item ? style.muted : seriesColour(item.colour, style);
  const marker = "colour" in item && typeof item.colour === "number" ? MARKERS[item.colour % MARKERS.length] : "circle";
  const narrow = look === "points" || look === "ring";
  return (
    <svg
      className="swatch"
      viewBox={narrow ? "-6 -6 12 12" : "-9 -6 18 12"}
      width={narrow ? 12 : 18}
      height="12"
      opacity={"faint" in item && item.faint ? 0.45 : 1}
      aria-hidden
    >
      {(look === "filled" || look === "thick") && (
        <rect x="-9" y="-5" width="18" height="10" fill={colour} opacity="0.28" />
      )}
      {["line", "linePoints", "dashed"].includes(look) && (
        <path d="M-9 0H9" stroke={colour} strokeWidth="1.6" strokeDasharray={look === "dashed" ? "4 3" : undefined} />
      )}
      {(look === "points" || look === "linePoints") && <path d={SHAPES[marker]} fill={colour} />}
      {look === "ring" && <circle r="4.6" fill="none" stroke={colour} strokeWidth="1.3" />}
    </svg>
  );
}

type Look = { name?: string } & ComponentProps<typeof Swatch>["item"];

const Entries = memo(function Entries({ items, style }: { items: Look[]; style: FigureStyle }) {
  return (
    <ul className="legend">
      {items.map((item) => (
        <li key={item.name}>
          <Swatch item={item} style={style} />
          <Label>{item.name ?? ""}</Label>
        </li>
      ))}
    </ul>
  );
}, isEqual);

/** On screen the legend is HTML, which wraps well and costs a redraw nothing. */
export function Legend({ chart, style }: { chart: Chart; style: FigureStyle }) {
  const items = legendItems(chart).map((item): Look =>
    "kind" in item
      ? { name: item.name, kind: item.kind }
      : { name: item.name, style: item.style, colour: item.colour, faint: item.faint },
  );
  return items.length > 0 && <Entries {...{ items, style }} />;
}

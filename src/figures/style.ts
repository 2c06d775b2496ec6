import type { Raster } from "../model/chart";

export interface FigureStyle {
  font: string;
  fontSize: number;
  ink: string;
  muted: string;
  grid: string;
  background: string;
  /** Okabe and Ito's colours, which stay distinct with every common kind of colour blindness. */
  palette: string[];
  /** Vectors only, with a legend in the picture and nothing merged that print could resolve. */
  print: boolean;
  dark?: boolean;
}

export const LIGHT: FigureStyle = {
  font: '"PinT Sans", system-ui, sans-serif',
  fontSize: 11.5,
  ink: "#22262d",
  muted: "#646b76",
  grid: "#ebebe8",
  background: "#ffffff",
  palette: ["#0072b2", "#d55e00", "#009e73", "#b8609a", "#c98a00", "#3f9fd6", "#555555"],
  print: false,
};

export const DARK: FigureStyle = {
  ...LIGHT,
  dark: true,
  ink: "#e4e6ea",
  muted: "#9ba3b0",
  grid: "#2a2e36",
  background: "#1a1d23",
  palette: ["#56b4e9", "#f28a45", "#2fc49a", "#dd93bd", "#f0c442", "#8f9bff", "#bbbbbb"],
};

/** For a lecture hall. */
export const LARGE_LIGHT: FigureStyle = { ...LIGHT, fontSize: 16 };
export const LARGE_DARK: FigureStyle = { ...DARK, fontSize: 16 };

const PRINT_FONT = "DejaVu Sans";

/** 10.5 px is just under 8 pt, the usual size of lettering in a journal's figures. */
export const PRINT: FigureStyle = {
  ...LIGHT,
  font: `"${PRINT_FONT}", Verdana, sans-serif`,
  fontSize: 10.5,
  ink: "#000000",
  muted: "#444444",
  print: true,
};

/** A place in the palette has one of these markers in every figure. */
export const MARKERS = ["circle", "square", "diamond", "triangle-up", "triangle-down", "cross", "x"] as const;

const VIRIDIS = ["#440154", "#472d7b", "#3b528b", "#2c728e", "#21918c", "#28ae80", "#5ec962", "#addc30", "#fde725"];
const BLUE_RED = ["#2166ac", "#4393c3", "#92c5de", "#d1e5f0", "#f7f7f7", "#fddbc7", "#f4a582", "#d6604d", "#b2182b"];

/** From one dark colour, both rise evenly in Oklab's lightness, from 0.17 to 0.93. */
const GLOWS = {
  fire: "#0c0d20 #291341 #4f1457 #7a125c #a51352 #c82d3e #e05423 #ed7c16 #f8a126 #fcc650 #fbe991".split(" "),
  ice: "#0c0d20 #131d44 #152f68 #0c4588 #005f9f #017ab1 #0595c2 #21b0d0 #46cbdc #77e4e4 #b7f7ed".split(" "),
};
const GLOW_STOPS = 65;
const POWER_STOPS = 129;

/** Unless a glow is asked for: a diverging map for a range that is symmetric about zero, and viridis for any other. */
export function colourMap([low, high]: readonly [number, number], glow?: keyof typeof GLOWS): string[] {
  if (!glow) return low === -high ? BLUE_RED : VIRIDIS;
  const [above, below] = [GLOWS[glow], GLOWS[glow === "fire" ? "ice" : "fire"]];
  return Array.from({ length: GLOW_STOPS }, (_, k) => {
    const share = (low + ((high - low) * k) / (GLOW_STOPS - 1)) / (Math.max(-low, high) || 1);
    return colourAt(Math.abs(share), share < 0 ? below : above);
  });
}

/** Red and blue that both run to the background in the middle. */
const fadingMap = ({ background, dark }: FigureStyle): string[] =>
  dark
    ? ["#ffab91", "#d9604f", "#7d3533", "#3a2428", background, "#1d2c42", "#24507f", "#3f8fd2", "#a5d8ff"]
    : ["#8c1127", "#d1563f", "#f2ac8e", "#fce8dc", background, "#e2eef6", "#9bc8e0", "#3f8dc0", "#123f7c"];

export const channels = (hex: string): number[] => [1, 3, 5].map((start) => parseInt(hex.slice(start, start + 2), 16));

/** The colour at `position` from 0 to 1 along a map. */
export function colourAt(position: number, map = VIRIDIS): string {
  const place = Math.min(1, Math.max(0, position)) * (map.length - 1);
  const index = Math.min(Math.floor(place), map.length - 2);
  const [from, to] = [channels(map[index]), channels(map[index + 1])];
  const mixed = from.map((value, i) => Math.round(value + (to[i] - value) * (place - index)));
  return `#${mixed.map((value) => value.toString(16).padStart(2, "0")).join("")}`;
}

export const withOpacity = (hex: string, opacity: number): string => `rgba(${channels(hex).join(",")},${opacity})`;

export function seriesColour(colour: number | "guide" | "ink" | { ramp: number }, style: FigureStyle): string {
  if (typeof colour === "number") return style.palette[colour % style.palette.length];
  if (typeof colour === "string") return colour === "ink" ? style.ink : style.muted;
  // The end of the map that is closest to the background is left out.
  return colourAt(0.78 * colour.ramp + (style.dark ? 0.22 : 0.04));
}

export const rampMap = (style: FigureStyle): string[] =>
  Array.from({ length: 17 }, (_, k) => seriesColour({ ramp: k / 16 }, style));

export function rasterMap({ range, glow, fades, power = 1 }: Raster, style: FigureStyle): string[] {
  const map = fades ? fadingMap(style) : colourMap(range, glow);
  if (power === 1) return map;
  const lifted = (share: number) =>
    range[0] === -range[1] ? 0.5 + (Math.sign(share - 0.5) * Math.abs(2 * share - 1) ** power) / 2 : share ** power;
  return Array.from({ length: POWER_STOPS }, (_, k) => colourAt(lifted(k / (POWER_STOPS - 1)), map));
}

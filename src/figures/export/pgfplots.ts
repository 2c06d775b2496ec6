// A LaTeX document that draws the figure with pgfplots, on a page of the figure's size.
import { tabulate } from "../../numerics/dense/vector";
import type { Page } from "../composition/page";
import type { Cells, Paint, Shape, Stroke } from "../scene/primitives";
import { colourAt } from "../style";
import { latexText } from "./latex";
import { traced } from "./outlines";
import { redrawing, type Axes, type Pen, type Redrawing, type Scale, type Trace } from "./redrawing";

/** A mark takes about 230 of the 3 million words that pdflatex has left by default. */
const MOST_MARKS = 8000;
const MOST_LINE_POINTS = 12_000;
const MOST_MAP_CELLS = 300_000;
const LEVELS = 255;

/** A name, a turn, and the size that gives it a circle's weight. */
const MARKS: Record<Shape, [string, number, number]> = {
  circle: ["*", 0, 1],
  square: ["square*", 0, 1],
  diamond: ["square*", 45, 0.92],
  "triangle-up": ["triangle*", 0, 1.25],
  "triangle-down": ["triangle*", 180, 1.25],
  cross: ["pentagon*", 0, 1.1],
  x: ["pentagon*", 180, 1.1],
};

const colourName = (colour: string) => `c${colour.slice(1)}`;
const drawn = ({ colour, opacity = 1, width, dash }: Stroke) =>
  `draw=${colourName(colour)}, draw opacity=${+opacity.toFixed(2)}, line width=${width}bp, ${dash ? `dash pattern=${dash.map((part, k) => `${k % 2 ? "off" : "on"} ${part}bp`).join(" ")}` : "solid"}`;
const filled = ({ colour, opacity = 1 }: Paint) => `fill=${colourName(colour)}, fill opacity=${+opacity.toFixed(2)}`;
const fontOf = (size: number) => `font=\\fontsize{${size}}{${size}}\\selectfont`;

function penOptions({ line, area, mark }: Pen): string {
  const options = [line ? drawn(line) : area ? "draw=none" : "only marks", area && filled(area)];
  if (mark) {
    const [name, turn, scale] = MARKS[mark.shape];
    const look = [
      mark.stroke ? drawn(mark.stroke) : "draw opacity=0",
      mark.fill ? filled(mark.fill) : "fill opacity=0",
    ];
    options.push(
      `mark=${name}, mark size=${((scale * mark.size) / 2).toFixed(2)}bp, mark options={${look.join(", ")}${turn ? `, rotate=${turn}` : ""}}`,
    );
  }
  return options.filter(Boolean).join(", ");
}

/** TeX computes with few digits, so an axis that spans a sliver of its values is drawn from its first limit. */
function axisOf(name: string, { label, log, limits, ticks, tickLabels }: Scale) {
  const isNarrow = Math.abs(limits[1] - limits[0]) < 5e-3 * Math.abs(limits[0]);
  const origin = isNarrow ? limits[0] : 0;
  const at = (value: number) => (Number.isFinite(value) ? String(Number((value - origin).toPrecision(8))) : "nan");
  const [low, high] = limits.toSorted((a, b) => a - b).map(at);
  const options = [
    `${name}min=${low}, ${name}max=${high}${log && !isNarrow ? `, ${name}mode=log` : ""}${limits[0] > limits[1] ? `, ${name} dir=reverse` : ""},${isNarrow ? ` % ${name} is measured from ${origin}` : ""}`,
    `${name}label={${latexText(label)}},`,
    `${name}tick=${ticks.length > 0 ? `{${ticks.map(at).join(",")}}` : "\\empty"}, ${name}ticklabels={${tickLabels.map((text) => `{${latexText(text)}}`).join(",")}},`,
  ];
  return { at, options };
}

const inLines = (words: string[], each: number) =>
  Array.from(
    { length: Math.ceil(words.length / each) },
    (_, k) => `    ${words.slice(k * each, (k + 1) * each).join(" ")}`,
  );

/** pgfplots would run out of memory on a map's cells, so they go in as an image, one byte a cell. */
function mapLines({ x, y, values, range: [low, high], map }: Cells, page: Page, most: number): string[] {
  const shrink = Math.min(1, Math.sqrt(most / (x.length * y.length)));
  const [columns, rows] = [x, y].map((edges) => {
    const isEven = Array.from(edges).every(
      (edge, k) => k < 2 || Math.abs(edge - 2 * edges[k - 1] + edges[k - 2]) < 1e-6,
    );
    const count = Math.max(1, Math.floor(shrink * (isEven ? edges.length - 1 : Math.max(edges.length, 200))));
    const span = edges[edges.length - 1] - edges[0];
    let cell = 0;
    return tabulate(count, (k) => {
      while (cell < edges.length - 2 && (edges[cell + 1] - edges[0]) / span < (k + 0.5) / count) cell++;
      return cell;
    });
  });
  const byte = (value: number) =>
    (Number.isNaN(value)
      ? LEVELS
      : Math.max(0, Math.min(LEVELS - 1, Math.floor(((value - low) / (high - low)) * LEVELS)))
    )
      .toString(16)
      .padStart(2, "0");
  const palette = [...Array.from({ length: LEVELS }, (_, k) => colourAt((k + 0.5) / LEVELS, map).slice(1)), "ffffff"];
  const [left, right] = [x[0], x[x.length - 1]].map((pixel) => 0.75 * pixel);
  const [bottom, top] = [y[0], y[y.length - 1]].map((pixel) => 0.75 * (page.height - pixel));
  return [
    `  \\mapimage{q ${[right - left, 0, 0, top - bottom, left, bottom].map((value) => value.toFixed(2)).join(" ")} cm`,
    `    BI /W ${columns.length} /H ${rows.length} /BPC 8 /F /AHx /CS [/I /RGB ${LEVELS} <`,
    ...inLines(palette, 16),
    "    >] ID",
    ...Array.from(
      rows.toReversed(),
      (j) => `    ${Array.from(columns, (i) => byte(values[i * (y.length - 1) + j])).join("")}`,
    ),
    "    > EI Q}",
  ];
}

function axesLines({ box, x, y, traces, colours, grid, pin }: Axes, fontSize: number, stride: number): string[] {
  const across = axisOf("x", x);
  const up = axisOf("y", y);
  const isSurface = grid?.style === "surface";
  // A surface's labels lie within its box, and a plot's outside.
  const [left, bottom, width, height] = isSurface
    ? [4.5, 3, -6.5, -4].map((ems, k) => +(box[k] + ems * fontSize).toFixed(2))
    : box;
  const options = [
    `at={(${left}bp,${bottom}bp)}, width=${Math.max(10, width)}bp, height=${Math.max(10, height)}bp,`,
    ...across.options,
    ...up.options,
  ];
  const body: string[] = [];
  if (!grid) options.push("grid=major,");
  if (colours)
    options.push(`colormap={map}{${colours.map.map((colour) => `color=(${colourName(colour)})`).join(" ")}},`);
  if (colours && isSurface) {
    const tall = axisOf("z", colours);
    options.push(
      ...tall.options,
      `view={29}{29}, point meta min=${tall.at(colours.limits[0])}, point meta max=${tall.at(colours.limits[1])},`,
    );
    const nodes = grid.values.flatMap((row, j) =>
      row.map((value, i) => `(${across.at(grid.x[i])},${up.at(grid.y[j])},${tall.at(value)})`),
    );
    body.push(
      `  \\addplot3[surf, line width=0.1bp, mesh/cols=${grid.x.length}] coordinates {`,
      ...inLines(nodes, 4),
      "  };",
    );
    if (pin)
      body.push(
        `  \\node[circle, fill=orange, draw=white, inner sep=1.5bp, pin={[fill=white, inner sep=1bp, pin distance=8bp, pin edge=orange]90:{${latexText(pin.name)}}}]`,
        `    at (axis cs:${across.at(pin.x)},${up.at(pin.y)},${tall.at(pin.z)}) {};`,
      );
  } else if (colours) {
    const share = (value: number) => {
      const [here, low, high] = [value, ...colours.limits].map((end) => (colours.log ? Math.log10(end) : end));
      return (here - low) / (high - low);
    };
    const bar = axisOf("y", { ...colours, log: false, limits: [0, 1], ticks: colours.ticks.map(share) });
    options.push("colorbar, point meta min=0, point meta max=1, colorbar style={bar,", ...bar.options.slice(1), "},");
  }
  const traceLines = (trace: Trace) => {
    const isKept = (k: number) =>
      trace.mark ||
      trace.x.length < 100 ||
      k % stride === 0 ||
      !Number.isFinite(trace.x[k - 1] + trace.x[k] + trace.x[k + 1]);
    const pairs = trace.x.flatMap((value, k) => (isKept(k) ? `(${across.at(value)},${up.at(trace.y[k])})` : []));
    return [
      ...(trace.name ? [`  % ${latexText(trace.name)}`] : []),
      `  \\addplot[${penOptions(trace)}] coordinates {`,
      ...inLines(pairs, 5),
      "  };",
    ];
  };
  return [
    "\\begin{axis}[panel,",
    ...options.map((line) => `  ${line}`),
    "]",
    ...body,
    ...traces.flatMap(traceLines),
    "\\end{axis}",
  ];
}

/** A legend can belong to several panels, so it has an empty axis of its own. */
function legendLines({
  box: [left, bottom, width, height],
  columns,
  framed,
  entries,
}: Redrawing["legends"][number]): string[] {
  return [
    `\\begin{axis}[key, at={(${left}bp,${bottom}bp)}, width=${width}bp, height=${height}bp, legend columns=${columns}${framed ? "" : ", legend style={draw=none, fill=none}"}]`,
    ...entries.flatMap((entry) => [
      `  \\addlegendimage{${entry.area ? "area legend, " : ""}${penOptions(entry)}}`,
      `  \\addlegendentry{\\mbox{${latexText(entry.name)}}}`,
    ]),
    "\\end{axis}",
  ];
}

const place = (pair: string) => `(${pair.replace(" ", "bp,")}bp)`;

const ANCHORS = { start: "base west", middle: "base", end: "base east" };

export function pagePgfplots(page: Page): string {
  const { width, height, font, fontSize, axes, lines, legends, texts } = redrawing(page, MOST_MARKS);
  const linePoints = axes.flatMap(({ traces }) => traces).reduce((sum, { x, mark }) => sum + (mark ? 0 : x.length), 0);
  const maps = page.plots.flatMap(({ panels: [{ items }] }, k) =>
    items.flatMap((cells) => (cells.kind === "cells" ? { cells, box: axes[k].box } : [])),
  );
  const picture = [
    ...maps.flatMap(({ cells, box }) => [
      `\\begin{scope} \\clip (${box[0]}bp,${box[1]}bp) rectangle +(${box[2]}bp,${box[3]}bp);`,
      ...mapLines(cells, page, MOST_MAP_CELLS / maps.length),
      "\\end{scope}",
    ]),
    ...axes.flatMap((one) => axesLines(one, fontSize, Math.ceil(linePoints / MOST_LINE_POINTS) || 1)),
    ...lines.flatMap(({ line, ...path }) =>
      line
        ? `\\draw[${drawn(line)}]${traced(
            path,
            (at) => ` ${place(at)}`,
            (at) => ` -- ${place(at)}`,
          )};`
        : [],
    ),
    ...legends.flatMap(legendLines),
    ...texts.map(
      ({ x, y, label, size, colour, anchor }) =>
        `\\node[anchor=${ANCHORS[anchor]}, inner sep=0, text=${colourName(colour)}, ${fontOf(size)}] at (${x}bp,${y}bp) {${latexText(label)}};`,
    ),
  ].join("\n");
  const colours = new Set(Array.from(picture.matchAll(/[=(]c([\da-f]{6})\b/g), ([, hex]) => hex));
  return String.raw`% Made by PinT Lab. Compile it with pdflatex and include the PDF, or copy the tikzpicture and its settings.
\RequirePackage{fix-cm}
\documentclass{article}
\usepackage[papersize={${width}bp,${height}bp}, margin=0pt]{geometry}
\usepackage{pgfplots}
\pgfplotsset{compat=1.16,
  panel/.style={scale only axis, anchor=south west, scaled ticks=false, unbounded coords=jump, clip marker paths=true,
    tick align=outside, tick pos=left, major tick length=2.2bp, minor tick style={draw=none}, tick style={black},
    grid style={black!8}, label style={inner sep=1.5bp}, tick label style={inner sep=1.5bp}},
  bar/.style={width=6.75bp, at={(parent axis.north east)}, xshift=6bp, tick pos=right, grid=none},
  key/.style={scale only axis, anchor=south west, hide axis, xmin=0, xmax=1, ymin=0, ymax=1, legend cell align=left,
    legend style={at={(0.5,0.5)}, anchor=center, draw=black!25, inner sep=1bp,
      nodes={inner xsep=2.5bp, inner ysep=0.8bp}}},
}
\makeatletter\newcommand\mapimage[1]{\pgfsys@invoke{#1}}\makeatother
${[...colours].map((hex) => String.raw`\definecolor{c${hex}}{HTML}{${hex.toUpperCase()}}`).join("\n")}
\pagestyle{empty}
\begin{document}
${font === "sans" ? "\\sffamily" : ""}\noindent
\begin{tikzpicture}[${fontOf(fontSize)}, line join=round]
\useasboundingbox (0,0) rectangle (${width - 0.01}bp,${height - 0.01}bp);
${picture}
\end{tikzpicture}
\end{document}
`;
}

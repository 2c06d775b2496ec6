import fontUrl from "dejavu-fonts-ttf/ttf/DejaVuSans.ttf?url";
import { plainLabel } from "../../formats/text";
import { warnedTable, type Content } from "../content";
import { drawChart } from "../draw";
import { loadPlotly } from "../loadPlotly";
import { PRINT, PRINT_FONT } from "../style";
import type { View } from "../view";
import { csvPieces } from "./csv";
import { PAGE_WIDTHS, type ExportOptions, type Format } from "./options";
import { annotatedPng } from "./png";

const PIXELS_PER_MM = 96 / 25.4;
const POINTS_PER_PIXEL = 0.75;
const WARNING_COLOUR = "#9a4a00";
const SVG_NAMESPACE = "http://www.w3.org/2000/svg";

let font: Promise<string> | undefined;

/** The print font as a data URL. It has Greek and the mathematical signs, and text is laid out in it too. */
function printFont(): Promise<string> {
  font ??= (async () => {
    const response = await fetch(fontUrl);
    if (!response.ok) throw new Error("The font for print could not be loaded.");
    const bytes = await response.arrayBuffer();
    document.fonts.add(await new FontFace(PRINT_FONT, bytes).load());
    const reader = new FileReader();
    reader.readAsDataURL(new Blob([bytes], { type: "font/ttf" }));
    return new Promise<string>((resolve) => (reader.onload = () => resolve(reader.result as string)));
  })();
  font.catch(() => (font = undefined));
  return font;
}

/** Sets text in lines below a picture, and returns the height that the picture then has. */
function addFootnotes(svg: Element, notes: string[], width: number, top: number): number {
  const size = PRINT.fontSize - 1.5;
  const perLine = Math.floor((width - size) / (0.58 * size));
  const line = new RegExp(`\\S.{0,${perLine - 1}}(?=\\s|$)|\\S{${perLine}}`, "gu");
  const lines = notes.flatMap((note) => plainLabel(note).match(line) ?? []);
  if (lines.length === 0) return top;
  const height = Math.ceil(top + 1.3 * size * (lines.length + 0.5));
  const add = (tag: string, attributes: object, text = "") => {
    const element = svg.appendChild(document.createElementNS(SVG_NAMESPACE, tag));
    for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
    element.textContent = text;
  };
  add("rect", { y: top - 1, width, height: height - top + 1, fill: PRINT.background });
  const style = `font-family: ${PRINT.font}; font-size: ${size}px; fill: ${WARNING_COLOUR}`;
  lines.forEach((text, i) => add("text", { x: size / 2, y: top + 1.3 * size * (i + 1), style }, text));
  svg.setAttribute("height", String(height));
  svg.setAttribute("viewBox", `0 0 ${width} ${height}`);
  return height;
}

async function renderSvg({ chart, warnings = [] }: Content, { width: page }: ExportOptions, view?: View) {
  const [Plotly] = await Promise.all([loadPlotly(), printFont()]);
  const width = Math.round(PAGE_WIDTHS[page].millimetres * PIXELS_PER_MM);
  const { data, layout } = drawChart(chart, {
    width,
    height: Math.round(width * PAGE_WIDTHS[page].aspect),
    style: PRINT,
    view,
  });
  const height = layout.height as number;
  const url = await Plotly.toImage({ data, layout }, { format: "svg", width, height });
  const svg = new DOMParser().parseFromString(
    decodeURIComponent(url.slice(url.indexOf(",") + 1)),
    "image/svg+xml",
  ).documentElement;
  // In Firefox, Plotly leaves a placeholder for the quotes in the font's name, and a PDF then loses its Greek.
  for (const text of svg.querySelectorAll("text")) text.style.fontFamily = PRINT.font;
  svg.prepend(
    Object.assign(document.createElementNS(SVG_NAMESPACE, "desc"), { textContent: plainLabel(chart.caption ?? "") }),
  );
  return { svg, width, height: addFootnotes(svg, warnings, width, height) };
}

const svgBlob = (svg: Element) => new Blob([new XMLSerializer().serializeToString(svg)], { type: "image/svg+xml" });

async function toPng({ svg, width, height }: Awaited<ReturnType<typeof renderSvg>>, scale: number): Promise<Blob> {
  // An image cannot see the page's fonts, so this copy carries its own.
  const face = `@font-face { font-family: "${PRINT_FONT}"; src: url(${await printFont()}); }`;
  svg.prepend(Object.assign(document.createElementNS(SVG_NAMESPACE, "style"), { textContent: face }));
  const image = Object.assign(new Image(), { src: URL.createObjectURL(svgBlob(svg)) });
  try {
    await image.decode();
    const canvas = new OffscreenCanvas(width * scale, height * scale);
    canvas.getContext("2d")?.drawImage(image, 0, 0, canvas.width, canvas.height);
    return await canvas.convertToBlob({ type: "image/png" });
  } finally {
    URL.revokeObjectURL(image.src);
  }
}

async function toPdf({ svg, width, height }: Awaited<ReturnType<typeof renderSvg>>): Promise<Blob> {
  const [{ jsPDF }, { svg2pdf }, fontData] = await Promise.all([import("jspdf"), import("svg2pdf.js"), printFont()]);
  const size = { width: width * POINTS_PER_PIXEL, height: height * POINTS_PER_PIXEL };
  const orientation = width > height ? "landscape" : "portrait";
  const pdf = new jsPDF({
    unit: "pt",
    format: [size.width, size.height],
    orientation,
    compress: true,
    putOnlyUsedFonts: true,
    floatPrecision: 5,
  });
  pdf.addFileToVFS("print.ttf", fontData.slice(fontData.indexOf(",") + 1));
  pdf.addFont("print.ttf", PRINT_FONT, "normal");
  // svg2pdf takes no font size in per cent, which is how Plotly sets sub- and superscripts.
  for (const span of svg.querySelectorAll<SVGElement>('tspan[style*="%"]')) {
    const size = parseFloat(span.closest("text")?.style.fontSize ?? "") || PRINT.fontSize;
    span.style.fontSize = `${(size * parseFloat(span.style.fontSize)) / 100}px`;
  }
  await svg2pdf(svg, pdf, size);
  return pdf.output("blob");
}

async function toCsv(content: Content): Promise<Blob> {
  // The byte-order mark is left out: scripts trip over it, and the headers are nearly all ASCII.
  const parts: Blob[] = [];
  for (const piece of csvPieces(warnedTable(content))) {
    parts.push(new Blob([piece]));
    await new Promise((resolve) => setTimeout(resolve));
  }
  return new Blob(parts, { type: "text/csv" });
}

/**
 * A figure as a file, in the light print style whatever the theme.
 *
 * @param stamp ASCII text that an SVG or a PNG carries along.
 * @param view The reader's zoom, if any.
 */
export async function exportFigure(
  content: Content,
  format: Format,
  options: ExportOptions,
  stamp: string,
  view?: View,
): Promise<Blob> {
  if (format === "CSV") return toCsv(content);
  const picture = await renderSvg(content, options, view);
  if (format === "PDF") return toPdf(picture);
  if (format === "PNG") {
    const png = new Uint8Array(await (await toPng(picture, options.scale)).arrayBuffer());
    return new Blob(annotatedPng(png, stamp, 96 * options.scale), { type: "image/png" });
  }
  picture.svg.prepend(Object.assign(document.createElementNS(SVG_NAMESPACE, "metadata"), { textContent: stamp }));
  return svgBlob(picture.svg);
}

// The computed quarter of the plasma, mirrored to the whole.
import { extent, tabulate } from "../../numerics/dense/vector";
import type { Chart, Range, Raster } from "../../model/chart";
import { still, type Film, type Films } from "../../model/film";
import { roundedText } from "../../formats/numberText";
import { spreadIndices } from "../../numerics/functions/sampling";
import { diagnostics } from "./diagnostics";
import type { Discretisation, Level } from "./discretisation";
import { EXAMPLES } from "./examples";
import { mirrorOf, samplers, streamFunctions } from "./grids";
import { isTearing, type MhdParams } from "./parameters";

const MOST_FRAMES = 81;
/** The flow and the pressure are sampled at about this many points per unit length. */
const SAMPLES = 16;
/** The close view reaches to this |y|: all of the tearing mode's domain, and half of the islands'. */
const CLOSE_VIEW = 0.5;
/** Between the middle of the close view and its edge. */
const FIELD_LINES = 16;
/** A broad sheet of current stays this far below the palest colour, against which white lines would be lost. */
const HEADROOM = 1.25;
const FADED = 0.1;

/** One range for all frames, which reaches to zero and is never empty. */
function commonRange(frames: Float64Array[]): Range {
  const [low, high] = extent([0, ...frames.flatMap(extent)]);
  return low < high && Number.isFinite(high - low) ? [low, high] : [0, 1];
}

/** `count` evenly spaced levels strictly within a range. */
const levelsIn = ([low, high]: Range, count: number) =>
  tabulate(count, (k) => low + ((k + 0.5) * (high - low)) / count);

function mapChart(raster: Omit<Raster, "style">, caption: string): Chart {
  const square = raster.x.length === raster.y.length;
  return {
    x: { label: "x" },
    y: { label: "y" },
    series: [],
    raster: { ...raster, style: "cubic" },
    equalAxes: square,
    caption,
  };
}

const closeUp = (chart: Chart): Chart => ({ ...chart, y: { ...chart.y, range: [-CLOSE_VIEW, CLOSE_VIEW] } });

/** The islands fill only the middle of their domain, so they get a close view first. */
function viewsOf(p: MhdParams, name: string, frames: Chart[]): Film[] {
  const close = { name, frames: frames.map(closeUp) };
  return isTearing(p) ? [close] : [close, { name: "Whole domain", frames }];
}

/**
 * The levels of A to draw. They are the same in every frame, so that each line can be followed, and they crowd about
 * the weak field of the current sheet, so that the islands are not left empty.
 */
function fieldLines(p: MhdParams): Float64Array {
  const { potential } = EXAMPLES[p.example];
  const [centre, edge] = [potential(0.5, 0), potential(0.5, CLOSE_VIEW)];
  return tabulate(6 * FIELD_LINES, (k) => {
    const place = (k + 0.5) / FIELD_LINES - 3;
    return centre + (edge - centre) * place * (0.3 + 0.7 * Math.abs(place));
  });
}

function currentFilms(p: MhdParams, d: Discretisation, levels: Level[]): Film[] {
  const [sample, { x, y, reflect }, lines] = [samplers(d, 1), mirrorOf(p, d, 1), fieldLines(p)];
  const currents = levels.map((level) => reflect(sample.j(level)));
  // A large perturbation may be gone after one step, and must not leave all later frames dark.
  const [all, [low, high]] = [commonRange(currents), commonRange(currents.slice(1))];
  const later: Range = all[1] > HEADROOM * high ? [low, HEADROOM * high] : all;
  const rasters = levels.map((level, k) => {
    const marked = level.withTop[d.mesh.columns];
    const isolines = { label: "A", values: reflect(sample.A(level)), levels: lines, marked };
    return { label: "j", x, y, values: currents[k], range: k > 0 ? later : all, isolines };
  });
  const caption = "The current under the magnetic field lines; the bold one is the separatrix.";
  return viewsOf(
    p,
    "Current",
    rasters.map((raster) => mapChart({ ...raster, glow: "fire" }, caption)),
  );
}

function flowFilms(p: MhdParams, d: Discretisation, levels: Level[]): Film[] {
  const parts = Math.ceil(SAMPLES / p.nx);
  const [sample, { x, y, reflect }] = [samplers(d, parts), mirrorOf(p, d, parts)];
  const stream = streamFunctions(d, parts);
  const flows = levels.map((level) => {
    const [ux, uy] = [sample.ux(level), sample.uy(level)];
    return {
      speed: reflect(ux.map((value, q) => Math.sqrt(value ** 2 + uy[q] ** 2))),
      psi: reflect(stream(level), true),
    };
  });
  const pressures = levels.map((level) => reflect(sample.p(level)));
  const [speeds, pressureRange] = [commonRange(flows.map((flow) => flow.speed)), commonRange(pressures)];
  const tops = flows.map((flow) => extent(flow.speed)[1]);
  const peak = tops.indexOf(speeds[1]);
  const speedFrame = ({ speed, psi }: (typeof flows)[number], k: number) => {
    const isolines = { label: "ψ", values: psi, levels: levelsIn(commonRange([psi]), 14) };
    // A flow that has all but died away would be black on the scale of its peak.
    const range = k > peak && tops[k] < FADED * tops[peak] ? commonRange([speed]) : speeds;
    return mapChart(
      { label: "|u|", x, y, values: speed, range, glow: "ice", isolines },
      "The speed of the flow under its streamlines.",
    );
  };
  const pressureFrame = (values: Float64Array) => {
    const isolines = { label: "p", values, levels: levelsIn(pressureRange, 12) };
    return mapChart(
      { label: "p", x, y, values, range: pressureRange, glow: "fire", isolines },
      "The pressure less its mean, with its isobars.",
    );
  };
  const pressure = { name: "Pressure", frames: pressures.map(pressureFrame).map(closeUp) };
  return viewsOf(p, "Speed", flows.map(speedFrame)).toSpliced(1, 0, pressure);
}

function courseFilms(p: MhdParams, d: Discretisation, levels: Level[], t: Float64Array): Film[] {
  const physics = diagnostics(p, d, levels);
  const course = (name: string, label: string, y: number[], caption: string) =>
    still(name, {
      x: { label: "t", range: [-0.02 * p.finalTime, 1.02 * p.finalTime] },
      y: { label },
      series: [{ x: t, y, style: "linePoints", colour: 0 }],
      caption,
    });
  const crossing = isTearing(p) ? "(3/2, 0)" : "(1, 0)";
  const flux = isTearing(p) ? `A${crossing} − A(0, 0)` : `A(0, 0) − A${crossing}`;
  return [
    course(
      "Flux",
      "island’s flux",
      physics.map((level) => level.reconnectedFlux),
      `${flux}. It grows while field lines reconnect, and falls where resistivity or a coarse mesh outweighs that.`,
    ),
    course(
      "Current",
      `j${crossing}`,
      levels.map(({ j }) => j[d.mesh.columns]),
      "The current where the field lines cross.",
    ),
    course(
      "Energy",
      "kinetic energy",
      physics.map((level) => level.kineticEnergy),
      "The energy of the flow in the computed quarter.",
    ),
  ];
}

function shownLevels(d: Discretisation, levels: Level[]) {
  const kept = spreadIndices(levels.length, MOST_FRAMES);
  return { shown: Array.from(kept, (k) => levels[k]), t: kept.map((k) => k * d.tau) };
}

/** @param levels From t = 0, as far as they are known. */
export function films(p: MhdParams, d: Discretisation, levels: Level[]): Films {
  const { shown, t } = shownLevels(d, levels);
  const dated = ({ raster, ...chart }: Chart, k: number) => ({
    ...chart,
    raster: raster && { ...raster, label: `${raster.label} at t = ${roundedText(t[k])}` },
  });
  const timed = ({ name, frames }: Film) => ({ name, frames: frames.map(dated), steps: { label: "t", values: t } });
  return {
    solution: currentFilms(p, d, shown).map(timed),
    flow: flowFilms(p, d, shown).map(timed),
    reconnection: courseFilms(p, d, shown, t),
  };
}

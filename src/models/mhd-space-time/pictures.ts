// The computed quarter of the plasma, mirrored to the whole.
import { dot, extent, tabulate } from "../../numerics/vector";
import { gridSampler } from "../../spacetime/finiteElements/triangles";
import type { Chart, Range, Raster } from "../core/chart";
import { still, type Film, type Films } from "../core/film";
import { spreadIndices } from "../core/sampling";
import { uniformAxis, type Field } from "../core/solution";
import { diagnostics } from "./diagnostics";
import type { Discretisation, Level } from "./discretisation";
import { EXAMPLES } from "./examples";
import { isTearing, type MhdParams } from "./parameters";

const MOST_FRAMES = 81;
/** The flow and the pressure are sampled at about this many points per unit length. */
const SAMPLES = 20;
/** The close view reaches to this |y|: all of the tearing mode's domain, and half of the islands'. */
const CLOSE_VIEW = 0.5;
/** Between the middle of the close view and its edge. */
const FIELD_LINES = 16;
/** A broad sheet of current stays this far below the palest colour, against which white lines would be lost. */
const HEADROOM = 1.25;

/** The fields of a level on an even grid with y fastest, which cuts each square's side into `parts`. */
function samplers({ spaces: { P1, P2, P3, velocity }, meanPressure }: Discretisation, parts: number) {
  const [linear, quadratic, both] = [gridSampler(P1, parts), gridSampler(P2, parts), velocity.components.unknowns];
  const [ux, uy] = [both.subarray(0, both.length / 2), both.subarray(both.length / 2)].map((unknowns) =>
    gridSampler(P3, parts, unknowns),
  );
  return {
    j: (level: Level) => linear(level.j),
    A: (level: Level) => linear(level.withTop),
    ux: (level: Level) => ux(level.u),
    uy: (level: Level) => uy(level.u),
    p(level: Level) {
      const mean = dot(meanPressure, level.p);
      return quadratic(level.p).map((value) => value - mean);
    },
  };
}

/** The grid of the whole plasma, and the reflection onto it in y = 0 and in x = 0 (tearing) or x = 1 (islands). */
function mirrorOf(p: MhdParams, { mesh }: Discretisation, parts: number) {
  const [across, up, step] = [parts * mesh.columns, parts * mesh.rows, mesh.side / parts];
  const y = tabulate(2 * up + 1, (j) => (j - up) * step);
  const x = tabulate(2 * across + 1, (i) => (isTearing(p) ? i - across : i) * step);
  /** An `odd` quantity changes sign in each mirror. */
  const reflect = (quarter: Float64Array, odd = false) =>
    tabulate(x.length * y.length, (q) => {
      const i = Math.floor(q / y.length) - across,
        j = (q % y.length) - up;
      const value = quarter[(isTearing(p) ? Math.abs(i) : across - Math.abs(i)) * (up + 1) + Math.abs(j)];
      return odd && i * j < 0 ? -value : value;
    });
  return { x, y, reflect };
}

/** ψ = ∫ u_x dy from the bottom, by the trapezoidal rule, less the drift that keeps it from vanishing on the top. */
function streamFunction(ux: Float64Array, points: number, step: number): Float64Array {
  const psi = new Float64Array(ux.length);
  for (let first = 0; first < ux.length; first += points) {
    for (let q = first + 1; q < first + points; q++) psi[q] = psi[q - 1] + (step * (ux[q - 1] + ux[q])) / 2;
    const drift = psi[first + points - 1] / (points - 1);
    for (let j = 1; j < points; j++) psi[first + j] -= j * drift;
  }
  return psi;
}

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
  const flows = levels.map((level) => {
    const [ux, uy] = [sample.ux(level), sample.uy(level)];
    return {
      speed: reflect(ux.map((value, q) => Math.sqrt(value ** 2 + uy[q] ** 2))),
      psi: reflect(streamFunction(ux, parts * d.mesh.rows + 1, d.mesh.side / parts), true),
    };
  });
  const pressures = levels.map((level) => reflect(sample.p(level)));
  const [speeds, pressureRange] = [commonRange(flows.map((flow) => flow.speed)), commonRange(pressures)];
  const speedFrame = ({ speed, psi }: (typeof flows)[number]) => {
    const isolines = { label: "ψ", values: psi, levels: levelsIn(commonRange([psi]), 14) };
    return mapChart(
      { label: "|u|", x, y, values: speed, range: speeds, glow: "ice", isolines },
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
      "reconnected flux",
      physics.map((level) => level.reconnectedFlux),
      `The flux that has reconnected, ${flux}.`,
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
  const timed = (film: Film) => ({ ...film, steps: { label: "t", values: t } });
  return {
    solution: currentFilms(p, d, shown).map(timed),
    flow: flowFilms(p, d, shown).map(timed),
    reconnection: courseFilms(p, d, shown, t),
  };
}

/** All fields at the vertices of the computed quarter. */
export function fields(d: Discretisation, levels: Level[]): Field[] {
  const [{ columns, rows, side }, sample] = [d.mesh, samplers(d, 1)];
  const time = { label: "t", values: tabulate(levels.length, (k) => k * d.tau) };
  const space = [uniformAxis("x", 0, columns * side, columns), uniformAxis("y", 0, rows * side, rows)];
  const field = (name: string, label: string, at: (level: Level) => Float64Array): Field => {
    const values = new Float64Array(levels.length * d.sizes.j);
    levels.forEach((level, k) => values.set(at(level), k * d.sizes.j));
    return { name, label, time, space, values };
  };
  return [
    field("Current", "j", sample.j),
    field("Potential", "A", sample.A),
    field("Velocity x", "u_{x}", sample.ux),
    field("Velocity y", "u_{y}", sample.uy),
    field("Pressure", "p", sample.p),
  ];
}

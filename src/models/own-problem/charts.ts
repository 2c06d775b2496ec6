import { matrixChart } from "../../analysis/matrixChart";
import { headerOf } from "../../formats/dataset";
import { formatCount, roundedText } from "../../formats/numberText";
import type { Chart } from "../../model/chart";
import { abs, add, complex, div, entry, mul, power, sub, type Complex } from "../../numerics/dense/complex";
import { tabulate } from "../../numerics/dense/vector";
import { modesOf } from "./modes";
import type { OwnParams } from "./parameters";
import { stencilOf } from "./schemes";
import { sliceCount } from "./slices";
import { amplifications, symbolOf } from "./spectrum";
import { unpackMatrix } from "./storedMatrix";

const PIXELS = 121;
/** Decades on each side of 1 that the colours tell apart. */
const DECADES = 0.7;

/** ρ(z) = |F − G| Σ_(j < slices − 1) |G|^j bounds what one iteration leaves of a mode's error, for z = ΔT λ. */
export function pararealFactor(p: OwnParams): (z: Complex) => number {
  const slices = sliceCount(p);
  const steps = Math.round(p.nt / slices);
  const fine = stencilOf({ ...p, nt: steps, finalTime: 1 });
  return (z) => {
    const [F, G] = [power(amplifications(symbolOf(fine, z))[0], steps), div(1, add(1, z))];
    let sum = 0;
    for (let j = 0; j < slices - 1; j++) sum = 1 + abs(G) * sum;
    const factor = abs(sub(F, G)) * sum;
    return factor < 1e100 ? factor : 1e100;
  };
}

export function factor(p: OwnParams): Chart {
  const [{ values, exact }, rho] = [modesOf(p), pararealFactor(p)];
  const points = Array.from(values.re, (_, k) => mul(p.finalTime / sliceCount(p), entry(values, k)));
  const worst = points.reduce((most, z) => Math.max(most, rho(z)), 0);
  const reach = points.reduce((most, z) => Math.max(most, Math.abs(z.im)), 0) > 5 ? 10 : 5;
  const [x, y] = [-0.2, -1].map((start) => tabulate(PIXELS, (i) => reach * (start + (2 * i) / (PIXELS - 1))));
  const seen = points.filter(({ re, im }) => re >= x[0] && re <= x[PIXELS - 1] && Math.abs(im) <= reach);
  const colours = tabulate(PIXELS ** 2, (k) => Math.log10(rho(complex(x[Math.floor(k / PIXELS)], y[k % PIXELS]))));
  const name = exact ? "eigenvalues" : "Ritz values";
  const verdict =
    worst < 0.5
      ? "parareal converges quickly"
      : worst < 1
        ? "parareal is slow"
        : "parareal gains nothing until it has stepped through every slice";
  return {
    x: { label: "Re ΔT λ", range: [x[0], x[PIXELS - 1]] },
    y: { label: "Im ΔT λ", range: [-reach, reach] },
    raster: {
      label: "log_{10} ρ",
      x,
      y,
      values: colours.map((value) => Math.max(-DECADES, Math.min(DECADES, value))),
      range: [-DECADES, DECADES],
      style: "smooth",
    },
    series: [
      { name: `${name} of (K, M)`, x: seen.map((z) => z.re), y: seen.map((z) => z.im), style: "points", colour: 2 },
    ],
    caption: `Red is ρ > 1. Over all ${formatCount(points.length)} ${name}, ${formatCount(seen.length)} of them in view, ρ is at most ${roundedText(worst, 2)}: ${verdict}.`,
  };
}

/** A larger matrix is drawn in blocks. */
const MOST_CELLS = 160;

export function pattern(p: OwnParams): Chart {
  const { rows, starts, columns, values } = unpackMatrix(p.stiffness);
  const block = Math.ceil(rows / MOST_CELLS);
  const cells = Math.ceil(rows / block);
  const sizes = new Float64Array(cells * cells);
  for (let i = 0; i < starts.length - 1; i++) {
    for (let k = starts[i]; k < starts[i + 1]; k++) {
      const cell = Math.floor((i % rows) / block) * cells + Math.floor(columns[k] / block);
      sizes[cell] = Math.max(sizes[cell], Math.abs(values[k]));
    }
  }
  const blocks = block > 1 ? ` Each cell shows the largest entry of a ${block} × ${block} block.` : "";
  const chart = matrixChart(
    "K",
    cells,
    (i, j) => sizes[i * cells + j],
    [],
    `${headerOf(p.stiffness)?.summary}.${blocks}`,
  );
  const centres = tabulate(cells, (k) => k * block + (block + 1) / 2);
  return { ...chart, raster: chart.raster && { ...chart.raster, x: centres, y: centres } };
}

import { roundedText } from "../../formats/numberText";
import type { Chart, Range, Series } from "../../model/chart";
import { extent, tabulate } from "../../numerics/dense/vector";

/** The two norms that a regularisation parameter trades against each other. */
export interface Trade {
  misfit: number;
  sourceNorm: number;
  error?: number;
}

const POINTS_PER_DECADE = 4;
/** Once the misfit is this close to its largest, the source only shrinks to zero, and would take up the whole axis. */
const SATURATED = 0.8;

/** Each arm of an L spans at least this factor. */
const SHORTEST_ARM = 2;

/** The point at which a steep fall of the norm gives way to a flat growth of the misfit, if there is one. */
function cornerOf<T extends Trade>(trades: T[]): T | undefined {
  const isSteep = (k: number) =>
    trades[k].sourceNorm / trades[k + 1].sourceNorm > trades[k + 1].misfit / trades[k].misfit;
  for (let k = trades.length - 2; k > 0; k--) {
    if (!isSteep(k - 1) || isSteep(k)) continue;
    let top = k - 1;
    while (top > 0 && isSteep(top - 1)) top--;
    let end = k + 1;
    while (end < trades.length - 1 && !isSteep(end)) end++;
    const arms = [trades[top].sourceNorm / trades[k].sourceNorm, trades[end].misfit / trades[k].misfit];
    if (Math.min(...arms) > SHORTEST_ARM) return trades[k];
  }
  return undefined;
}

/** The L-curve over these powers of ten. The current parameter is marked, and the curve always reaches it. */
export function lCurve(
  symbol: string,
  current: number,
  [from, to]: Range,
  tradeAt: (parameter: number) => Trade,
): Chart {
  const axes = { x: { label: "misfit", log: true }, y: { label: "norm of the source", log: true } };
  const at = (parameter: number) => ({ parameter, ...tradeAt(parameter) });
  const now = at(current);
  if (!(now.sourceNorm > 0 && now.misfit > 0))
    return { ...axes, series: [], caption: "Zero data give a zero source, and no curve." };

  const grid = tabulate(POINTS_PER_DECADE * (to - from) + 1, (k) => 10 ** (from + k / POINTS_PER_DECADE));
  const others = grid.filter((parameter) => Math.abs(parameter / current - 1) > 1e-6);
  const all = [now, ...Array.from(others, at)].sort((a, b) => a.parameter - b.parameter);
  const [least, most] = extent(all.map((trade) => trade.misfit));
  const trades = all.filter(
    (trade) => trade.parameter <= current || trade.misfit <= least + SATURATED * (most - least),
  );
  const through = (name: string, chosen: Trade[], style: Series["style"], colour: Series["colour"]): Series => ({
    name,
    x: chosen.map((trade) => trade.misfit),
    y: chosen.map((trade) => trade.sourceNorm),
    style,
    colour,
  });
  const series = [
    through(`${symbol} = ${roundedText(current, 2)}`, [now], "ring", 0),
    through(`other ${symbol}`, trades, "line", "ink"),
  ];
  const direction = `${symbol} grows to the right.`;
  if (now.error === undefined) {
    const corner = cornerOf(trades);
    if (!corner) return { ...axes, series, caption: `${direction} This curve has no corner, so it suggests no value.` };
    const caption = `${direction} The corner, near ${symbol} = ${roundedText(corner.parameter, 1)}, is a fair choice.`;
    return { ...axes, series: [...series, through("corner", [corner], "points", 3)], caption };
  }

  const best = all.reduce((a, b) => (Number(b.error) < Number(a.error) ? b : a));
  const hint =
    Number(all[0].error) <= 1.01 * Number(best.error)
      ? `The error does not rise again as ${symbol} falls.`
      : `The error is least near ${symbol} = ${roundedText(best.parameter, 1)}.`;
  return { ...axes, series: [...series, through("least error", [best], "points", 3)], caption: `${direction} ${hint}` };
}

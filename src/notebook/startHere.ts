import type { Params } from "../model/parameter";
import { defaultsOf } from "../model/validation";
import { findModel } from "../models/registry";
import { builtInNotebook } from "./builtIn";
import type { Cell } from "./document";
import text from "./startHere.md?raw";

const model = findModel("riesz-bdf2");
const common = (id: string, changes: Params) => ({
  id,
  model: model.id,
  settings: { ...defaultsOf(model), ...changes },
});

function experiment(id: string, changes: Params, controls: string[], figures: string[], views = {}): Cell {
  return { kind: "experiment", ...common(id, changes), overlay: [], views, controls, figures };
}

const TINY = { nt: 8, nx: 8, diffusion: 1 };

const LIVE_CELLS: Cell[] = [
  experiment("stepping", { method: "sequential", nt: 16 }, ["nt"], ["solution"], { solution: "profile" }),
  experiment("matrix", { ...TINY, method: "sequential" }, ["nt"], ["matrix"]),
  experiment("corner", { ...TINY, alpha: 1 }, ["alpha"], ["matrix"]),
  experiment("shifts", { nt: 32, alpha: 0.5 }, ["alpha", "nt"], ["shifts"]),
  experiment("cluster", { alpha: 1 }, ["alpha"], ["spectrum", "history"]),
  experiment("roundOff", { alpha: 1e-13 }, ["alpha"], ["history"]),
  {
    kind: "sweep",
    ...common("sweep", {}),
    metric: "logResidual",
    x: { key: "alpha", values: "1e-14:1:15:log" },
    logX: true,
  },
];

export const START_HERE = builtInNotebook(
  "Start here",
  text,
  (name) => LIVE_CELLS.find(({ id }) => id === name) as Cell,
);

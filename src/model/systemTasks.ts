// What every model with a linear system can be asked for, with the limits and the cost of each.
import { formatCount } from "../formats/numberText";
import { eigenSeconds } from "./common";
import type { Cost, FigureSlot, Model } from "./model";
import type { NumberParameter, Params } from "./parameter";
import type { SpectrumOperator, SystemOutline } from "./system";

/** The most unknowns of each dense form. A larger system gets a coarser mesh, but is not exported. */
export const MOST_UNKNOWNS = { exported: 5000, applied: 1600, sketch: 520, picture: 256 };
/** A picture of a system whose mesh cannot be made coarser may have this many. */
export const MOST_PICTURED = 2000;
export const RITZ_STEPS = 60;

export const SYSTEM_FILES = ["system.mat", "system.npz", "A.mtx", "b.mtx", "x.mtx", "Pinv.mtx", "P.mtx"];
/** `sketch` is `applied` on a mesh that keeps up with a slider. */
export const SPECTRUM_TASKS = ["spectrum", "applied", "idealised", "sketch", "ritz"];

/** The tasks of `analysis/insight`, with the unknowns that each may work on, and about how long it takes besides. */
const INSIGHTS: Record<string, { most: number; seconds: number }> = {
  analyse: { most: 1e6, seconds: 2 },
  quickLayers: { most: 5000, seconds: 0.05 },
  sharpLayers: { most: 1e5, seconds: 1 },
  bounds: { most: 1e5, seconds: 1 },
  eigenvector: { most: 1e5, seconds: 0.5 },
  steps: { most: 1.5e5, seconds: 0.5 },
  paradiag: { most: 5e4, seconds: 0.3 },
};
export const INSIGHT_TASKS = Object.keys(INSIGHTS);
export const MOST_POINTS = 250_000;

export const MATRIX_FIGURE = {
  title: "Matrices",
  source: "chart",
  ofSystem: true,
  views: { a: "A", p: "P", product: "P⁻¹A" },
} satisfies FigureSlot;

export const selecting = ({ system }: Model, params: Params, operator: SpectrumOperator): Params =>
  ({ ...params, ...system?.select?.[operator] }) as Params;

/** Why there is no linear system, if there is none. */
export const missingSystem = ({ id, system }: Model, params: Params): string | undefined =>
  system ? system.absent?.(params) : `${id} has no linear system: it solves a nonlinear problem step by step.`;

export const hasLinearSystem = (model: Model, params: Params): boolean =>
  !missingSystem(model, params) && !model.system?.nonlinear?.(params);

/** Whether the theory's spectrum and the applied one are two things. */
export const hasTwoSpectra = (model: Model, params: Params): boolean =>
  !missingSystem(model, params) && !!model.system?.theory?.(selecting(model, params, "idealised"));

/** The same settings on the finest valid mesh with at most this many unknowns, or else on the coarsest. */
export function meshWithin(model: Model, params: Params, most: number): Params {
  const { unknowns, least } = model.system as SystemOutline;
  const floors = new Map(Object.entries(least) as [string, number][]);
  let mesh = params;
  while (unknowns(mesh) > most && floors.size > 0) {
    const room = ([key, floor]: [string, number]) => Number(mesh[key]) / floor;
    const [key, floor] = [...floors].reduce((a, b) => (room(b) > room(a) ? b : a));
    const parameter = model.parameters[key] as NumberParameter;
    const isValid = (value: number) =>
      (!parameter.valid.odd || value % 2 === 1) && !model.conflict?.({ ...mesh, [key]: value });
    const step = unknowns(mesh) > 4 * most ? 0.7 : 0.94;
    let value = Math.floor(step * Number(mesh[key]));
    for (let tries = 0; tries < 8 && value >= floor && !isValid(value); tries++) value--;
    const isFree = parameter.forced?.(mesh) === undefined && parameter.when?.(mesh) !== false;
    if (isFree && value >= floor && isValid(value)) mesh = { ...mesh, [key]: value };
    else floors.delete(key);
  }
  return mesh;
}

export const meshKeys = (model: Model, params: Params): string[] =>
  Object.keys(model.system?.least ?? {}).filter((key) => model.parameters[key].when?.(params) !== false);

export const meshText = (model: Model, params: Params): string =>
  meshKeys(model, params)
    .map((key) => `${key} = ${params[key]}`)
    .join(", ");

const isExport = (task: string) => task === "export" || SYSTEM_FILES.includes(task);
const needsSystem = (model: Model, task: string) =>
  isExport(task) ||
  ["system", "applied", "sketch", "ritz", ...INSIGHT_TASKS].includes(task) ||
  !!model.figures[task]?.ofSystem;

/** Why a task on the system cannot be done, whatever the memory. */
export function systemRefusal(model: Model, params: Params, task: string): string | undefined {
  if (!needsSystem(model, task)) return undefined;
  const missing = missingSystem(model, params);
  if (missing || !model.system) return missing;
  const { unknowns, nonlinear } = model.system;
  const most = MOST_UNKNOWNS.exported;
  if (isExport(task) && unknowns(params) > most) {
    const mesh = meshWithin(model, params, most);
    const advice = unknowns(mesh) <= most ? `It would fit with ${meshText(model, mesh)}.` : "No mesh makes it fit.";
    return `This system has ${formatCount(unknowns(params))} unknowns, and the limit for its files is ${formatCount(most)}. ${advice} The library’s system() has no such limit.`;
  }
  if (task === "paradiag" && !model.system.isCirculant?.(params)) return "This preconditioner is no α-circulant.";
  return [...SPECTRUM_TASKS, ...INSIGHT_TASKS, "Pinv.mtx"].includes(task) ? nonlinear?.(params) : undefined;
}

/** Where the model's own spectrum is the applied one and takes less than this, a sketch needs no coarser mesh. */
export const QUICK_SECONDS = 0.5;

/** The cost of any task, given the model's estimate of its own ones. */
export function taskCost(model: Model, own: Model["cost"], params: Params, task: string): Cost {
  if (task === "idealised") return own(selecting(model, params, task), "spectrum");
  if (!needsSystem(model, task)) return own(params, task);
  if (!model.system || systemRefusal(model, params, task)) return { bytes: 0, seconds: 0, keys: [] };
  const { unknowns, theory } = model.system;
  /** A solve is some ten products, and stands for the assembly too. */
  const withProducts = (mesh: Params, products: number, bytes: number, seconds = 0): Cost => {
    const solve = own(mesh, "solve");
    const product = Math.min(solve.seconds / 10, 2e-7 * unknowns(mesh));
    return { keys: solve.keys, bytes: solve.bytes + bytes, seconds: solve.seconds + products * product + seconds };
  };
  const n = unknowns(params);
  if (task === "system") return own(params, "solve");
  if (INSIGHT_TASKS.includes(task)) {
    const mesh = meshWithin(model, params, INSIGHTS[task].most);
    return withProducts(mesh, task === "quickLayers" ? 0 : 50, 1e8 + 1200 * unknowns(mesh), INSIGHTS[task].seconds);
  }
  if (isExport(task)) return withProducts(params, 2 * n, (task === "export" ? 20 : 50) * n * n, 3e-7 * n * n);
  const ritz = withProducts(params, RITZ_STEPS, 8 * RITZ_STEPS * n, 2e-9 * RITZ_STEPS ** 2 * n);
  if (task === "ritz") return ritz;
  if (task !== "applied" && task !== "sketch") {
    const mesh = meshWithin(model, params, MOST_UNKNOWNS.picture);
    const order = Math.min(unknowns(mesh), MOST_PICTURED);
    return withProducts(mesh, order, 32 * order ** 2, 1e-9 * order ** 3);
  }
  const applied = selecting(model, params, "applied");
  const fast = theory?.(applied) ? undefined : own(applied, "spectrum");
  if (fast && (task === "sketch" ? fast.seconds < QUICK_SECONDS : n > MOST_UNKNOWNS.applied)) return fast;
  const mesh = meshWithin(model, params, n > MOST_UNKNOWNS[task] ? MOST_UNKNOWNS.sketch : n);
  const order = unknowns(mesh);
  return order > MOST_UNKNOWNS[task]
    ? ritz
    : withProducts(mesh, order, 32 * order ** 2, eigenSeconds(order, "general"));
}

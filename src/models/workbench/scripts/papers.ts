// The papers that have a script, and how a page's parameters get into it.
import type { Params } from "../../../model/parameter";

type Numbers = Record<string, number>;

interface Paper {
  covers(params: Params): boolean;
  /** The script's numbers that are not simply the page's parameters of the same names. */
  switches?(params: Params): Numbers;
  unknowns(numbers: Numbers): number;
  /** The most unknowns for which its explicit matrices are quick to build and to factorise. */
  limit: number;
}

const among =
  (key: string, ...values: string[]) =>
  (params: Params) =>
    values.includes(String(params[key]));
const dimensionOf = ({ example }: Params) => (String(example).endsWith("2d") ? 2 : 1);

const PAPERS: Record<string, Paper | undefined> = {
  "riesz-bdf2": {
    covers: (p) => p.example === "riesz-1d" && !p.polynomialDegree,
    unknowns: ({ nt, nx }) => nt * (nx - 1),
    limit: 4100,
  },
  "crank-nicolson-options": {
    covers: (p) => String(p.example).startsWith("heston") && p.mesh === "uniform",
    switches: (p): Numbers => (p.example === "heston-long" ? { reversion: 0.6067, meanVariance: 0.0707 } : {}),
    unknowns: ({ nt, nx, nv }) => nt * nx * nv,
    limit: 7000,
  },
  "waveform-relaxation": {
    covers: among("method", "sor", "gauss-seidel"),
    switches: (p) => ({ dense: +(p.example === "dense-toeplitz"), omega: p.method === "sor" ? Number(p.omega) : 1 }),
    unknowns: ({ nt, nx }) => (nt + 1) * nx,
    limit: 4000,
  },
  "wave-minres": {
    covers: () => true,
    switches: (p) => ({ varying: +(p.example === "variable-speed") }),
    unknowns: ({ nt, nx }) => nt * (nx - 1) ** 2,
    limit: 8000,
  },
  "rom-paradiag": {
    covers: among("example", "heat-1d", "heat-2d"),
    switches: (p) => ({ dimension: dimensionOf(p) }),
    unknowns: ({ nt, nx, dimension }) => nt * (nx - 1) ** dimension,
    limit: 8000,
  },
  "quasi-compact-bvm": {
    covers: (p) => p.scheme === "tom6" && (p.method !== "strang" || p.strangMass === "compact"),
    unknowns: ({ nt, nx }) => nt * (nx - 1),
    limit: 2500,
  },
  "sinc-nystrom": {
    covers: among("example", "heat-1d", "heat-2d", "wave-1d", "wave-2d"),
    switches: (p) => ({
      halfCount: (Number(p.nt) - 1) / 2,
      dimension: dimensionOf(p),
      wave: +String(p.example).startsWith("wave"),
    }),
    unknowns: ({ halfCount, nx, dimension, wave }) => (2 * halfCount + 1) * nx ** dimension * (1 + wave),
    limit: 2500,
  },
  "legendre-time-space": {
    covers: (p) => p.diffusionSign === "physical" && p.bandwidth !== 0,
    switches: (p) => ({ diffusion: p.example === "quartic-initial" ? 0.5 : 1 }),
    unknowns: ({ nt, nx }) => nt * (nx - 1),
    limit: 4100,
  },
  "two-sided-subdiffusion": {
    covers: among("example", "smooth-2d"),
    unknowns: ({ nt, nx }) => nt * nx ** 2,
    limit: 2600,
  },
  "graded-subdiffusion": {
    covers: among("example", "two-gaussians"),
    switches: (p) => ({ uniform: +(p.part === "uniform") }),
    unknowns: ({ nt, nx }) => nt * (nx - 1) ** 2,
    limit: 4000,
  },
  "inverse-source-direct": {
    // A penalty that follows from the noise is a number only once a run has resolved it.
    covers: (p) => p.example === "smooth-1d" && p.method !== "qbvm" && !p.measurements && p.regularization !== "auto",
    switches: (p): Numbers => (p.method === "mqbvm" ? { shift: 0 } : {}),
    unknowns: ({ nt, nx }) => (nt + 1) * nx,
    limit: 4200,
  },
  "inverse-source-fractional": {
    covers: (p) => !p.measurements,
    unknowns: ({ nt, nx }) => (nt + 1) * nx,
    limit: 2500,
  },
};

/** Whether there is a script for this paper that covers these settings. */
export const hasPaperScript = (modelId: string, params: Params): boolean => PAPERS[modelId]?.covers(params) ?? false;

/** The script's text, holding these resolved parameters. */
export async function paperScript(modelId: string, params: Params): Promise<string> {
  const paper = PAPERS[modelId];
  if (!paper?.covers(params)) throw new Error(`No script covers these settings of ${modelId}.`);
  const [{ default: text }, { fillScript }] = await Promise.all([
    import(`./papers/${modelId}.m?raw`) as Promise<{ default: string }>,
    import("./fill"),
  ]);
  return fillScript(
    text,
    { ...params, ...paper.switches?.(params) },
    (numbers) => paper.unknowns(numbers) <= paper.limit,
  );
}

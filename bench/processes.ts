// Each measurement is a fresh process, so nothing is carried over from an earlier run.
import { execFileSync, spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import type { Params } from "../src/model/parameter";

export interface Measurement {
  seconds: number;
  /** Peak memory above the idle process. */
  bytes: number;
  metrics: Record<string, number>;
}

export const CLI = "dist/node/pintlab.js";
const REPORT_PEAK = `data:text/javascript,process.on("exit",()=>console.error(process.resourceUsage().maxRSS*1024))`;

function runCli(args: string[]): { output: string; peak: number } {
  const { status, stdout, stderr } = spawnSync(process.execPath, ["--import", REPORT_PEAK, CLI, ...args], {
    encoding: "utf8",
  });
  if (status !== 0) throw new Error(stderr);
  return { output: stdout, peak: Number(stderr.trim().split("\n").at(-1)) };
}

const idle = runCli(["list"]);

export function pintlab(model: string, params: Params, threads?: number): Measurement {
  const flags = threads ? ["--threads", String(threads)] : [];
  const { output, peak } = runCli(["solve", model, "--json", "--params", JSON.stringify(params), ...flags]);
  const { seconds, metrics } = JSON.parse(output) as Measurement;
  // SciPy's clock runs while it reads a file, and the solve's does not, so the reading is timed apart and added.
  const files = Object.values(params).flatMap((value) => /^@(.*)/.exec(String(value))?.[1] ?? []);
  return {
    seconds: files.reduce((sum, path) => sum + reading(path).seconds, seconds),
    metrics,
    bytes: peak - idle.peak,
  };
}

export const reading = (path: string): Measurement =>
  JSON.parse(execFileSync(process.execPath, ["--import", "tsx", "bench/read.ts", path], { encoding: "utf8" }));

/** Without the variables that could pin SciPy to an old BLAS kernel or to one thread. */
const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^(OPENBLAS|OMP)_/.test(name)));

/** The first Python that has this package, and the package's version. PINTLAB_PYTHON is tried first. */
export function pythonWith(name: string): { path: string; version: string } | undefined {
  const onPath = (process.env.PATH ?? "")
    .split(delimiter)
    .flatMap((folder) => ["python3", "python"].map((file) => join(folder, file)));
  for (const path of [process.env.PINTLAB_PYTHON ?? "", ...onPath].filter((candidate) => existsSync(candidate))) {
    const { status, stdout } = spawnSync(path, ["-c", `import ${name}; print(${name}.__version__)`], {
      encoding: "utf8",
      env,
    });
    if (status === 0) return { path, version: stdout.trim() };
  }
  return undefined;
}

export function scipy(python: string, model: string, task: string, params: Params): Measurement {
  const args = ["bench/baselines/measure.py", `bench/baselines/${model}.py`, task, JSON.stringify(params)];
  const metrics = JSON.parse(execFileSync(python, args, { encoding: "utf8", env })) as Record<string, number>;
  return { seconds: metrics.seconds, bytes: metrics.bytes, metrics };
}

export const matplotlibRedraw = (python: string): number =>
  Number(execFileSync(python, ["bench/baselines/redraw.py"], { encoding: "utf8", env }));

const ROUNDS = 3;

/** Takes turns between the sides, and keeps the fastest run of each. */
export function bestOfEach(...sides: (() => Measurement)[]): Measurement[] {
  const rounds = Array.from({ length: ROUNDS }, () => sides.map((side) => side()));
  return sides.map((_, i) =>
    rounds.map((round) => round[i]).reduce((best, run) => (run.seconds < best.seconds ? run : best)),
  );
}

/** The mean of log₁₀ σ_min where it exceeds 1e-12, which both sides report. */
const meanLog = (values: number[]) => {
  const levels = values.map(Math.log10).filter((level) => level > -12);
  return levels.reduce((sum, level) => sum + level, 0) / levels.length;
};

/** σ_min for Grcar's matrix on a square grid, by `analyse` and by SciPy. */
export function grcarSides(order: number, points: number, python?: string): (() => Measurement)[] {
  const ours = () => {
    const script = `script=A = gallery('grcar', ${order});`;
    const { output, peak } = runCli([
      "analyse",
      "workbench",
      "--json",
      "--set",
      script,
      `--grid=-1:3:${points},-3.5:3.5:${points}`,
    ]);
    const report = JSON.parse(output) as { seconds: number; points: { sigmaMin: number }[] };
    const metrics = { meanLog: meanLog(report.points.map(({ sigmaMin }) => sigmaMin)) };
    return { seconds: report.seconds, bytes: peak - idle.peak, metrics };
  };
  const theirs = (path: string) => () => {
    const args = ["bench/baselines/pseudospectra.py", String(order), String(points)];
    const metrics = JSON.parse(execFileSync(path, args, { encoding: "utf8", env })) as Record<string, number>;
    return { seconds: metrics.seconds, bytes: NaN, metrics };
  };
  return [ours, ...(python ? [theirs(python)] : [])];
}

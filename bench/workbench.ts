// The workbench's first script: as α is dragged, and with 100,000 unknowns against Octave.
import { spawnSync } from "node:child_process";
import { formatTable } from "../src/cli/output";
import { secondsText } from "../src/formats/numberText";
import { findModel } from "../src/models/registry";
import { withValues } from "../src/models/workbench/scriptText";
import { withBrowser } from "./browser";
import { drag } from "./drag";
import { CLI } from "./processes";

const LARGE = { nx: 1000, nt: 100 };
const RUNS = 3;
/** P is factored once, as here. Handing P itself to `gmres` would factor it in every step. */
const OCTAVE_SOLVE = `[L, U, p, q] = lu(P); M = @(r) q * (U \\ (L \\ (p * r)));
[y, flag] = gmres(@(v) A * M(v), ones(nx * nt, 1), 30, 1e-8, 1); x = M(y);`;

const output = (program: string, ...words: string[]) => spawnSync(program, words, { encoding: "utf8" }).stdout;
const best = (seconds: () => number) => Math.min(...Array.from({ length: RUNS }, seconds));

export async function workbench(): Promise<void> {
  const settings = Object.entries(LARGE).flatMap(([key, value]) => ["--set", `${key}=${value}`]);
  const solve = () => output(process.execPath, CLI, "solve", "workbench", "--json", ...settings);
  const ours = best(() => (JSON.parse(solve()) as { seconds: number }).seconds);
  const script = withValues(String(findModel("workbench").parameters.script.default), LARGE);
  const octave = best(() => parseFloat(output("octave", "-q", "--eval", `tic; ${script} ${OCTAVE_SOLVE} disp(toc)`)));
  const rows = [
    [
      "100,000 unknowns, built and solved",
      secondsText(ours),
      octave ? `Octave: ${secondsText(octave)} (at most twice${ours <= 2 * octave ? "" : ": MISSED"})` : "no Octave",
    ],
  ];
  await withBrowser(async (open) => {
    const { perSecond } = await drag(await open("workbench", {}), "alpha", 2.5);
    rows.push(["histories a second", perSecond.toFixed(1), `(at least 15${perSecond >= 15 ? "" : ": MISSED"})`]);
  });
  console.log(`\nThe workbench\n${formatTable(rows)}`);
}

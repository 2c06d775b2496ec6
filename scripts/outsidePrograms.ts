// Programs that some tests need and npm does not install. `.ci/run` installs them all, and requires them.
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { delimiter, join, resolve } from "node:path";

/** Where `.ci/run` puts what comes from conda-forge. */
const CONDA_PROGRAMS = resolve("node_modules/.cache/conda/bin");

function pathsOf(names: string[]): string[] {
  const folders = [...(process.env.PATH ?? "").split(delimiter), CONDA_PROGRAMS];
  return names.flatMap((name) => folders.map((folder) => join(folder, name))).filter((path) => existsSync(path));
}

/** The first of these programs that is installed. */
export const onPath = (...names: string[]): string | undefined => pathsOf(names)[0];

export interface OutsideProgram {
  /** What it may be called, best first. */
  names: string[];
  /** What to tell someone who does not have it, such as "Debian's octave". */
  from: string;
  /** Arguments with which it must succeed, such as `["-c", "import scipy"]`. */
  probe?: string[];
}

/**
 * The path of a program that the running test needs. Without it the test is skipped, with a message; or fails, if
 * PINTLAB_REQUIRE_PROGRAMS is set.
 *
 * @param skip Playwright's `test.skip`, or the `skip` of a Vitest context.
 */
export function needProgram(
  { names, from, probe }: OutsideProgram,
  skip: (condition: boolean, reason: string) => void,
): string {
  const found = pathsOf(names).find((path) => !probe || spawnSync(path, probe).status === 0);
  if (found) return found;
  const reason = `No working ${names[0]} was found. Install ${from}.`;
  if (!process.env.PINTLAB_REQUIRE_PROGRAMS) {
    console.warn(`Skipped: ${reason}`);
    skip(true, reason);
  }
  throw new Error(reason);
}

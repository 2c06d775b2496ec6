import { execSync } from "node:child_process";
import { existsSync, mkdirSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

const RELEASE = "4be2037";

/** A built copy of the first release: the one that PINTLAB_RELEASE names, or else one that is built from git, once. */
export function releasedBuild(): string {
  if (process.env.PINTLAB_RELEASE) return process.env.PINTLAB_RELEASE;
  const folder = join(tmpdir(), `pintlab-${RELEASE}`);
  if (existsSync(join(folder, "dist/browser"))) return folder;
  mkdirSync(folder, { recursive: true });
  execSync("tar -x", { cwd: folder, input: execSync(`git archive ${RELEASE}`, { maxBuffer: 1e9 }) });
  execSync("npm ci && npm run build", { cwd: folder, stdio: ["ignore", "ignore", "inherit"] });
  return folder;
}

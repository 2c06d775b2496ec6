// Installs the package as a user would, from a tarball and from git, in folders outside the checkout, and uses it.
// The git route takes the last commit, so commit first.
import assert from "node:assert/strict";
import { execSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { build } from "vite";

const TYPED_USE = `import { listModels, solve, spectrum } from "pintlab";
const values: Float64Array = (await solve(listModels()[0].id, { nt: 8 })).fields[0].values;
const largest: number = (await spectrum("riesz-bdf2")).stats.maxAbs;
console.log(values.length > 0 && largest > 0);`;

const run = (command: string, cwd: string) =>
  execSync(command, { cwd, encoding: "utf8", stdio: ["ignore", "pipe", "inherit"] }).trim();

function checkSolve(folder: string): void {
  const solve = (flags: string) =>
    JSON.parse(run(`npx pintlab solve riesz-bdf2 --set nt=256 --set nx=512 --json ${flags}`, folder));
  const [fast, portable] = [solve("--threads 2"), solve("--portable")];
  assert.deepEqual([fast.converged, fast.threads, fast.simd, portable.simd], [true, 2, true, false]);
  assert.equal(fast.metrics.iterations, portable.metrics.iterations);
}

async function checkApp(folder: string): Promise<void> {
  const server = spawn(process.execPath, [join(folder, "node_modules/.bin/pintlab"), "--port", "0", "--no-open"]);
  try {
    const [url] = /http:\S+/.exec(String((await once(server.stdout, "data"))[0])) ?? [];
    const [, script] = /src="(.+?)"/.exec(await (await fetch(`${url}`)).text()) ?? [];
    for (const path of [script, "offline.js", "thumbnails/riesz-bdf2.svg"])
      assert.equal((await fetch(new URL(path, url))).status, 200, path);
  } finally {
    server.kill();
  }
}

async function checkLibrary(folder: string): Promise<void> {
  writeFileSync(join(folder, "use.ts"), TYPED_USE);
  run(`node "${resolve("node_modules/typescript/bin/tsc")}" --strict --module nodenext use.ts`, folder);
  assert.equal(run("node use.js", folder), "true");
  const output = { entryFileNames: "use.js" };
  await build({
    root: folder,
    configFile: false,
    logLevel: "error",
    build: { modulePreload: false, rolldownOptions: { input: join(folder, "use.ts"), output } },
  });
  assert.equal(run("node dist/use.js", folder), "true");
}

const scratch = mkdtempSync(join(tmpdir(), "pintlab-install-"));
try {
  const routes = {
    tarball: () => join(scratch, run(`npm pack --silent --pack-destination "${scratch}"`, ".")),
    git: () => `git+${pathToFileURL(".").href}#${run("git rev-parse HEAD", ".")}`,
  };
  for (const [name, source] of Object.entries(routes)) {
    const folder = join(scratch, name);
    mkdirSync(folder);
    writeFileSync(join(folder, "package.json"), JSON.stringify({ private: true, type: "module" }));
    run(`npm install --no-audit "${source()}"`, folder);
    const installed = readdirSync(join(folder, "node_modules")).filter((entry) => !entry.startsWith("."));
    assert.deepEqual(installed, ["pintlab"]);
    checkSolve(folder);
    await checkApp(folder);
    await checkLibrary(folder);
    console.log(`Installed from ${name}: the app, the command line and the library work.`);
  }
} finally {
  rmSync(scratch, { recursive: true, force: true });
}

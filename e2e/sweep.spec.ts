import { once } from "node:events";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { cli, expect, startCli, test } from "./fixtures";

const SWEEP = ["sweep", "riesz-bdf2", "--vary", "nt=8,16,32", "--vary", "alpha=1e-2:1:3:log"];
const lines = (text) => text.trim().split("\n");
const summary = (output) =>
  lines(output)
    .map((line) => JSON.parse(line))
    .map(({ params, metrics }) => `${params.nt} ${params.alpha} ${metrics.error}`);

test("shards together are the whole sweep, counted from 0 or from 1", () => {
  const whole = summary(cli(...SWEEP, "--json").stdout);
  expect(whole).toHaveLength(9);
  for (const shards of [
    ["1/2", "2/2"],
    ["0/2", "1/2"],
  ]) {
    expect(shards.flatMap((shard) => summary(cli(...SWEEP, "--json", "--shard", shard).stdout)).sort()).toEqual(
      whole.toSorted(),
    );
  }
});

for (const [name, header] of [
  ["runs.csv", 1],
  ["runs.jsonl", 0],
]) {
  test(`a killed sweep into ${name} resumes, and repeats nothing`, async () => {
    const out = test.info().outputPath(name);
    const args = ["sweep", "riesz-bdf2", "--set", "nx=512", "--vary", "nt=100:139:40", "--out", out];
    const sweep = startCli(...args);
    await expect
      .poll(() => existsSync(out) && lines(readFileSync(out, "utf8")).length > 3, { intervals: [20] })
      .toBe(true);
    sweep.kill("SIGKILL");
    await once(sweep, "close");
    const kept = readFileSync(out, "utf8").slice(0, -15);
    writeFileSync(out, kept);
    expect(cli(...args)).toMatchObject({ status: 2, stderr: expect.stringContaining("--resume") });
    expect(cli(...args, "--resume").status).toBe(0);
    const all = lines(readFileSync(out, "utf8"));
    expect([all.length, all.slice(0, 3)]).toEqual([40 + header, lines(kept).slice(0, 3)]);
  });
}

test("a run that cannot be made is a line like any other", () => {
  const { status, stdout } = cli("sweep", "riesz-bdf2", "--vary", "nt=1e12,8");
  expect([status, lines(stdout).map((line) => line.includes("limit is"))]).toEqual([0, [false, true, false]]);
});

test("resuming leaves a file of something else alone", () => {
  const out = test.info().outputPath("other.csv");
  writeFileSync(out, "a,b\n1,2");
  expect([cli(...SWEEP, "--out", out, "--resume").status, readFileSync(out, "utf8")]).toEqual([2, "a,b\n1,2"]);
});

test("a sweep of spectra finds the paper's best ω", () => {
  const { stdout } = cli(
    "sweep",
    "waveform-relaxation",
    "--set",
    "example=dense-toeplitz",
    "--vary",
    "omega=0.9,0.965,1.03",
    "--spectrum",
    "--json",
  );
  const [low, best, high] = lines(stdout).map((line) => JSON.parse(line).metrics.maxAbs);
  expect([best.toFixed(5), low > best, high > best]).toEqual(["0.00845", true, true]);
});

test("a doubtful run is marked, also in a file that began without that column", () => {
  const out = test.info().outputPath("runs.csv");
  const args = ["sweep", "riesz-bdf2", "--vary", "alpha=1e-14,0.01"];
  const { stdout, stderr } = cli(...args);
  expect(stderr).toContain("1 of 2 runs are marked as doubtful");
  expect(lines(stdout).map((line) => line.includes("true residual is"))).toEqual([false, true, false]);
  writeFileSync(out, `${lines(stdout)[0].replace(",doubt,warnings", "")}\n`);
  expect(cli(...args, "--out", out, "--resume").status).toBe(0);
  expect(lines(readFileSync(out, "utf8"))[1]).toContain("true residual is");
});

for (const name of ["runs.csv", "runs.jsonl"]) {
  test(`resuming ${name} notices a changed file, and more memory`, () => {
    const [out, a, b] = [name, "a.mtx", "b.mtx"].map((file) => test.info().outputPath(file));
    const write = (path, k) =>
      writeFileSync(path, `%%MatrixMarket matrix coordinate real general\n2 2 2\n1 1 ${k}\n2 2 1\n`);
    write(a, 1);
    write(b, 2);
    const sweep = (...more) =>
      cli("sweep", "own-problem", "--vary", `stiffness=@${a},@${b}`, "--out", out, "--resume", ...more);
    const written = () => readFileSync(out, "utf8");
    expect([sweep("--memory", "0.0001MB").status, written().match(/limit is/g).length]).toEqual([0, 2]);
    expect([sweep().status, written().includes("limit is"), written().match(/\.mtx/g).length]).toEqual([0, false, 2]);
    const before = written();
    write(b, 3);
    expect(sweep()).toMatchObject({ status: 2, stderr: expect.stringContaining("b.mtx has changed") });
    expect(written()).toBe(before);
  });
}

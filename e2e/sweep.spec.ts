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

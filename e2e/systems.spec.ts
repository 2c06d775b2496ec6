import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { needProgram } from "../scripts/outsidePrograms";
import { systemCases } from "../src/testing/systems";
import { cli, downloaded, expect, figure, openPaper, settled, test } from "./fixtures";

const SCIPY = { names: ["python3"], from: "Debian's python3-scipy", probe: ["-c", "import scipy"] };
const OCTAVE = { names: ["octave-cli", "octave"], from: "Debian's octave" };

/** Rounding moves an eigenvalue in a Jordan block of order k by about ε^(1/k), in any program. */
const JORDAN_ORDER = {
  // SOR's M is triangular with one value on its diagonal, and has order nx.
  "waveform-relaxation": 6,
  "legendre-time-space": 2,
  "two-sided-subdiffusion": 4,
  "mhd-space-time": 4,
};

test("SciPy and Octave get the same solution and eigenvalues from the files of all 17 systems", async () => {
  test.setTimeout(240_000);
  const { MODELS } = await import("../src/models/registry");
  const models = MODELS.filter(({ id, system }) => system && id !== "workbench");
  expect(models).toHaveLength(17);
  const folders = models.map((model) => {
    const params = { ...systemCases(model)[0], ...(model.id === "rom-paradiag" && { method: "exact" }) };
    const folder = test.info().outputPath(model.id);
    const options = ["--params", JSON.stringify(params), "--out", folder, "--json"];
    const report = JSON.parse(cli("matrices", model.id, ...options).stdout);
    expect(report.files).toEqual(expect.arrayContaining(["A.mtx", "b.mtx", "x.mtx", "system.mat", "system.npz"]));
    expect(report.files.includes("Pinv.mtx")).toBe(report.side !== "none");
    expect(readFileSync(`${folder}/A.mtx`, "utf8")).toContain("% Ordering and basis: ");
    const spectrum = JSON.parse(cli("spectrum", model.id, "--operator", "applied", ...options).stdout);
    expect(spectrum).toMatchObject({ operator: "applied", exact: true, stats: { count: report.unknowns } });
    return folder;
  });
  for (const [program, script] of [
    [SCIPY, "check_systems.py"],
    [OCTAVE, "check_systems.m"],
  ]) {
    const { stdout, stderr } = spawnSync(needProgram(program, test.skip), [`e2e/peers/${script}`, ...folders], {
      encoding: "utf8",
    });
    const reports = stdout
      .split("\n")
      .filter(Boolean)
      .map((line) => JSON.parse(line));
    expect(reports, stderr).toHaveLength(17);
    reports.forEach(({ agree, solution, eigenvalues }, k) => {
      const where = `${models[k].id} in ${script}`;
      expect.soft(agree, where).toBe(true);
      expect.soft(solution, where).toBeLessThan(1e-7);
      expect.soft(eigenvalues, where).toBeLessThan(Math.max(1e-6, 1e-13 ** (1 / (JORDAN_ORDER[models[k].id] ?? 1))));
    });
  }
});

test("a system that is too large, or absent, is refused", () => {
  const refused = (...args) => cli("matrices", ...args, "--out", test.info().outputPath("none"));
  expect(refused("riesz-bdf2", "--set", "nt=4096")).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/limit for its files is 5,000.*would fit with nt/),
  });
  expect(refused("porous-medium")).toMatchObject({ status: 2, stderr: expect.stringMatching(/no linear system/) });
});

test("the page overlays both spectra, draws the matrices and saves them", async ({ page }) => {
  await openPaper(page, "wave-minres?nt=6&nx=5&example=variable-speed");
  await expect(figure(page, "Spectrum")).toContainText("Idealised");
  await figure(page, "Spectrum").getByRole("button", { name: "Layers" }).click();
  await page.getByRole("menuitemcheckbox", { name: /Both spectra/ }).click();
  await page.keyboard.press("Escape");
  await expect(page).toHaveURL(/layers=both/);
  await page.reload();
  await expect(figure(page, "Spectrum")).toContainText("as applied");
  await page.getByRole("button", { name: "Look inside" }).click();
  await page.getByRole("menuitemcheckbox", { name: "Matrices" }).click();
  await figure(page, "Matrices").getByText("P⁻¹A", { exact: true }).click();
  await settled(page);
  await expect(figure(page, "Matrices").locator("figcaption")).toContainText("P−1A, for the all-at-once system");
  await page.getByRole("button", { name: "Download", exact: true }).click();
  const { bytes } = await downloaded(page, () => page.getByRole("menuitem", { name: "Pinv.mtx" }).click());
  expect(String(bytes)).toContain("\n96 96\n");
});

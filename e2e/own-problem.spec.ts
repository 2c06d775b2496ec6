import { writeFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { zipSync } from "fflate";
import { cli, control, downloaded, expect, figure, metric, openPaper, settled, solved, test, type } from "./fixtures";

/** A chain of `n` points with a drift, so that it is not symmetric. */
function chain(n) {
  const entries = Array.from({ length: n }, (_, i) => [
    `${i + 1} ${i + 1} ${2 + Math.sin(i)}`,
    ...(i ? [`${i + 1} ${i} -0.7`, `${i} ${i + 1} -0.3`] : []),
  ]).flat();
  return `%%MatrixMarket matrix coordinate real general\n${n} ${n} ${entries.length}\n${entries.join("\n")}\n`;
}

const choose = (page, key, name, buffer) =>
  control(page, key)
    .locator("[type=file]")
    .setInputFiles({ name, mimeType: "text/plain", buffer: Buffer.from(buffer) });

test("the advection preset stalls parareal, and not the α-circulant", async ({ page }) => {
  await page.goto("#/");
  await page.getByRole("navigation").getByRole("link", { name: "Your own problem" }).click();
  await page.getByLabel("Preset").selectOption({ label: "Advection" });
  await expect(page).toHaveURL(/periodic/);
  await settled(page);
  const counts = await page
    .locator('[data-metric="iterations"]')
    .evaluateAll((cells) => cells.map((cell) => +cell.dataset.value));
  expect(counts[0]).toBeLessThan(8);
  expect(counts[1]).toBeGreaterThanOrEqual(31);
  expect(await metric(page, "distance")).toBeLessThan(1e-8);
});

test("a typed solution is typeset, gives its order, and a slip is marked where it is", async ({ page }) => {
  await openPaper(page, "own-problem?scheme=crank-nicolson");
  await type(page, "exact", "e^−t sin(πx)");
  await expect(control(page, "exact").locator("annotation").last()).toHaveText(
    String.raw`{e}^{-t}\,\operatorname{sin}(\pi\,x)`,
  );
  await page.getByRole("button", { name: "Convergence order" }).click();
  await expect(figure(page, "Convergence order")).toContainText(/order (1\.9\d|2\.0\d)/);
  const error = await metric(page, "error");
  expect(error).toBeLessThan(1e-3);

  await type(page, "diffusion", "1 + alert(x)");
  await expect(control(page, "diffusion").getByRole("alert")).toContainText("position 5");
  expect(await metric(page, "error")).toBe(error);
});

test("Find α recommends a value that meets the tolerance", async ({ page }) => {
  await openPaper(page, "own-problem?diffusion=0.01&alpha=0.9");
  const before = await metric(page, "iterations");
  await page.getByRole("button", { name: "Find α", exact: true }).click();
  await figure(page, "Find α").getByRole("button", { name: /α/ }).click();
  await expect(page).not.toHaveURL(/alpha=0.9/);
  await settled(page);
  expect(await metric(page, "iterations")).toBeLessThan(before / 2);
  expect(await metric(page, "residual")).toBeLessThanOrEqual(1e-10);
});

test("a matrix is read, survives a bad file, goes out again, and is kept with the notebook", async ({ page }) => {
  const [text, path] = [chain(3000), test.info().outputPath("K.mtx")];
  writeFileSync(path, text);
  const { finalNorm } = solved("own-problem", { stiffness: `@${path}` }).metrics;

  await openPaper(page, "own-problem");
  await choose(page, "stiffness", "K.mtx.gz", gzipSync(text));
  await expect(control(page, "stiffness")).toContainText("3,000 × 3,000, 8,998 nonzeros, nonsymmetric");
  await expect(figure(page, "Sparsity pattern")).toBeAttached();
  await settled(page);
  await expect(figure(page, "Spectrum")).toContainText("Ritz");
  expect(await metric(page, "finalNorm")).toBeCloseTo(finalNorm, 8);

  await choose(page, "stiffness", "cut.mtx", text.replace("\n2 1 -0.7", "\n2 3001 -0.7"));
  await expect(control(page, "stiffness").getByRole("alert")).toContainText(/cut.mtx: Line 5/);
  expect(await metric(page, "finalNorm")).toBeCloseTo(finalNorm, 8);

  await page.getByRole("button", { name: "Download", exact: true }).click();
  const { bytes } = await downloaded(page, () => page.getByRole("menuitem", { name: "K.mtx", exact: true }).click());
  writeFileSync(path, bytes);
  expect(solved("own-problem", { stiffness: `@${path}` }).metrics.finalNorm).toBe(finalNorm);

  await page.getByRole("button", { name: "Save a copy" }).click();
  await expect(page).toHaveURL(/#\/notebook\//);
  await page.reload();
  await settled(page);
  expect(await metric(page, "finalNorm")).toBeCloseTo(finalNorm, 8);
});

test("a header that claims two billion rows is refused by file and line", () => {
  const path = test.info().outputPath("huge.mtx");
  writeFileSync(path, "%%MatrixMarket matrix coordinate real general\n2000000000 2000000000 1\n1 1 1\n");
  const { status, stderr } = cli("solve", "own-problem", "--set", `stiffness=@${path}`);
  expect(status).toBe(2);
  expect(stderr).toMatch(/huge.mtx: Line 2/);
});

test("an archive with two matrices asks which is meant, on the page and on the command line", async ({ page }) => {
  const archive = zipSync({ "rod/small.mtx": Buffer.from(chain(5)), "rod/large.mtx": Buffer.from(chain(9)) });
  await openPaper(page, "own-problem");
  await choose(page, "stiffness", "rod.zip", archive);
  const box = control(page, "stiffness");
  await expect(box).toContainText("Which array is it?");
  await box.getByRole("combobox").selectOption("rod/large.mtx");
  await expect(box.getByRole("status")).toContainText("9 × 9");
  await box.getByRole("combobox").selectOption("rod/small.mtx");
  await expect(box.getByRole("status")).toContainText("5 × 5");
  await settled(page);

  const path = test.info().outputPath("rod.zip");
  writeFileSync(path, archive);
  expect(cli("solve", "own-problem", "--set", `stiffness=@${path}`).stderr).toMatch(/Which array.*large.mtx/);
  const { stdout } = cli("solve", "own-problem", "--json", "--set", `stiffness=@${path}:small.mtx`);
  expect(await metric(page, "finalNorm")).toBeCloseTo(JSON.parse(stdout).metrics.finalNorm, 8);
});

import { writeFileSync, readFileSync } from "node:fs";
import { cli, control, downloaded, expect, exported, metric, openPaper, settled, test } from "./fixtures";

const POINTS = Array.from({ length: 40 }, (_, i) => {
  const x = ((i + 1) * Math.PI) / 41;
  return [x.toFixed(6), (Math.sin(x) + 0.3 * Math.sin(3 * x) + 1e-3 * Math.sin(i * i)).toFixed(6)];
});
const CLEAN = POINTS.map((point) => point.join()).join("\n");
const SPREADSHEET = Buffer.from(
  ["Stab 2 bei 20 °C;", ";", "x;Temperatur", ...POINTS.map((point) => point.join(";").replaceAll(".", ",")), ";"].join(
    "\r\n",
  ),
  "latin1",
);

const box = (page) => control(page, "measurements");
const choose = (page, name, buffer) =>
  box(page).locator("input[type=file]").setInputFiles({ name, mimeType: "text/csv", buffer });

async function drop(page, name, buffer) {
  const dataTransfer = await page.evaluateHandle(
    ([name, bytes]) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([Uint8Array.from(bytes)], name));
      return transfer;
    },
    [name, [...buffer]],
  );
  await page.getByRole("figure").first().dispatchEvent("drop", { dataTransfer });
}

async function expectRead(page, text) {
  await expect(box(page).getByRole("status")).toContainText(text);
  await settled(page);
}

function onCommandLine(model, text, testInfo) {
  const [file, folder] = [testInfo.outputPath("clean.csv"), testInfo.outputPath("out")];
  writeFileSync(file, text);
  const { stdout } = cli("solve", model, "--set", `measurements=@${file}`, "--out", folder, "--json");
  return { ...JSON.parse(stdout), source: readFileSync(`${folder}/source.csv`, "utf8") };
}

const lastColumn = (csv) =>
  String(csv)
    .trim()
    .split("\n")
    .slice(1)
    .map((line) => Number(line.split(",").at(-1)));

for (const model of ["inverse-source-direct", "inverse-source-fractional"]) {
  test(`${model}: a dropped spreadsheet export gives the source of the clean file`, async ({ page }, testInfo) => {
    const { params, metrics, source } = onCommandLine(model, CLEAN, testInfo);
    expect(Object.values(params)).not.toContain("auto");
    await openPaper(page, model);
    await drop(page, "Stab 2.csv", SPREADSHEET);
    await expectRead(page, /Stab 2.csv.*40 pairs.*semicolons, decimal commas, from line 4/);

    expect(await metric(page, "sourceNorm")).toBeCloseTo(metrics.sourceNorm, 9);
    expect(await metric(page, "misfit")).toBeCloseTo(metrics.misfit, 9);
    await expect(page.locator('[data-metric="error"], [data-parameter="noise"]')).toHaveCount(0);
    const expected = lastColumn(source).map((value) => expect.closeTo(value, 9));
    expect(expected).toHaveLength(params.nx);
    await page.getByRole("button", { name: "Download", exact: true }).click();
    const saved = await downloaded(page, () => page.getByRole("menuitem", { name: "source.csv" }).click());
    expect(lastColumn(saved.bytes)).toEqual(expected);
    expect(lastColumn((await exported(page, "Solution", "CSV")).bytes)).toEqual(expected);
  });
}

test("the sample file loads, a faulty file changes nothing, and the data can be removed", async ({ page }) => {
  await openPaper(page, "inverse-source-direct");
  const synthetic = await metric(page, "sourceNorm");
  const sample = await downloaded(page, () => box(page).getByRole("button", { name: "Sample" }).click());
  await choose(page, sample.name, sample.bytes);
  await expectRead(page, "64 pairs");
  await expect(box(page).getByRole("img", { name: "The values that were read" })).toBeVisible();
  const measured = await metric(page, "sourceNorm");
  expect(measured).not.toBe(synthetic);

  await choose(page, "gap.csv", Buffer.from("x;u\n0,5;1\n1,5;\n2,5;1"));
  await expect(box(page).getByRole("alert")).toContainText(/gap.csv: Line 3: there is a gap.*previous data were kept/);
  await choose(page, "huge.csv", Buffer.alloc(20e6 + 1, "1\n"));
  await expect(box(page).getByRole("alert")).toContainText("20 MB");
  await expectRead(page, "64 pairs");
  expect(await metric(page, "sourceNorm")).toBe(measured);

  await box(page).getByRole("button", { name: "Remove" }).click();
  await expect.poll(() => metric(page, "sourceNorm")).toBe(synthetic);
  await expect(page.getByRole("alert")).toHaveCount(0);
});

test("pasted data outlive a reload, and are stored with the notebook", async ({ page }, testInfo) => {
  const column = POINTS.map(([, value]) => value).join("\n");
  const { sourceNorm } = onCommandLine("inverse-source-fractional", column, testInfo).metrics;
  async function expectPasted() {
    await expectRead(page, "40 values");
    expect(await metric(page, "sourceNorm")).toBeCloseTo(sourceNorm, 9);
  }
  await openPaper(page, "inverse-source-fractional");
  await box(page).getByRole("button", { name: "Paste" }).click();
  await box(page).getByRole("textbox").fill(column);
  await box(page).getByRole("button", { name: "Use this text" }).click();
  await expectPasted();
  await expect(page).toHaveURL(/measurements=/);
  await page.reload();
  await expectPasted();

  await page.getByRole("button", { name: "Save a copy" }).click();
  await expect(page).toHaveURL(/#\/notebook\//);
  await page.reload();
  await expectPasted();
});

import { expect, exported, openPaper, test } from "./fixtures";

test("a spectrum exports in every format, light whatever the theme", async ({ page }) => {
  await page.emulateMedia({ colorScheme: "dark" });
  await openPaper(page, "riesz-bdf2?example=riesz-2d&nt=8&nx=48&alpha=0.9&spaceOrderY=1.2&overlay=");

  const svg = await exported(page, "Spectrum", "SVG");
  expect(svg.name).toBe("riesz-bdf2-spectrum.svg");
  expect(String(svg.bytes)).toMatch(/width="85mm".*fill="#ffffff".*α-circulant/s);
  expect(String(svg.bytes).match(/<circle /g).length).toBeGreaterThan(500);

  const pdf = (await exported(page, "Spectrum", "PDF")).bytes.toString("latin1");
  expect(pdf).toMatch(/^%PDF.*\/FontFile2/s);
  expect(pdf).not.toContain("/Subtype /Image");

  const png = (await exported(page, "Spectrum", "PNG", "Double column", "2×")).bytes;
  expect([png.toString("latin1", 1, 4), png.readUInt32BE(16)]).toEqual(["PNG", 1323]);

  expect(String((await exported(page, "Spectrum", "pgfplots")).bytes)).toContain("xlabel={Re $\\lambda$}");
  expect(String((await exported(page, "Spectrum", "Matplotlib")).bytes)).toContain('"label": "Re λ"');
  expect(String((await exported(page, "Spectrum", "CSV")).bytes)).toMatch(/^series,Re λ,Im λ,multiplicity\n/);

  const [header, ...rows] = String((await exported(page, "Spectrum", "Full data")).bytes)
    .trim()
    .split("\n");
  expect([header, rows.length]).toEqual(["method,re,im,multiplicity", 2 * 47 ** 2 + 1]);
  expect(rows.reduce((sum, row) => sum + Number(row.split(",")[3]), 0)).toBe(8 * 47 ** 2);
});

test("a heat map exports as vectors, and its table has every unknown", async ({ page }) => {
  await openPaper(page, "riesz-bdf2");
  expect(String((await exported(page, "Solution", "SVG")).bytes)).not.toContain("<image");
  expect((await exported(page, "Solution", "PDF")).bytes.toString("latin1")).not.toContain("/Subtype /Image");
  expect(
    String((await exported(page, "Solution", "CSV")).bytes)
      .trim()
      .split("\n"),
  ).toHaveLength(65 * 65 + 1);
});

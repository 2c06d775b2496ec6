import { expect, openPaper, test } from "./fixtures";

test("typed equations get sliders, keep a faulty text, and come back from their address", async ({ page }) => {
  await openPaper(page, "own-problem");
  await page.getByLabel("Given by").selectOption("equations");
  await expect(page.locator('[data-parameter="nu"]').getByRole("slider")).toBeVisible();
  const editor = page.getByRole("textbox", { name: "Equations" });
  const norm = page.locator('[data-metric="finalNorm"]').first();

  await editor.fill("u_t = -k u\nk = 32\nu(t=0) = 2^32");
  await expect.poll(async () => Number(await norm.getAttribute("data-value"))).toBeCloseTo(1, 1);
  await page.getByLabel("Constant k, exact value").fill("0");
  await page.keyboard.press("Enter");
  await expect(editor.locator("[data-note]")).toHaveAttribute("data-note", "now 0");

  await editor.fill("u_t = -k u + q\nk = 32\nu(t=0) = 2^32");
  await editor.blur();
  await expect(page.getByRole("alert").first()).toContainText("line 1, position 14");
  await expect(page).toHaveURL(/%20q/);
  await page.reload();
  await expect(editor.locator("[data-mistake]")).toHaveText("u_t = -k u + q");
  await expect(page.getByLabel("Constant k, exact value")).toHaveValue("0");

  await page.getByRole("group", { name: "Examples" }).getByRole("button", { name: "Schrödinger" }).click();
  await expect(page.getByRole("figure", { name: /^Solution/ })).toContainText("arg psi");
});

import { expect, test } from "./fixtures";

test("a script from a link waits for a click, and then prints, solves and marks its mistakes", async ({ page }) => {
  const script = "n = 5;\nA = diag(1:n);\nfprintf('trace %d', trace(A));";
  await page.goto(`./#/model/workbench?script=${encodeURIComponent(script)}`);
  const editor = page.getByRole("textbox", { name: "Script" });
  const output = page.getByRole("group", { name: "Output" });
  await expect(editor).toContainText("diag(1:n)");
  await expect(output).toBeHidden();
  await page.getByRole("button", { name: "Run the script" }).click();
  await expect(output).toHaveText("trace 15");
  await editor.fill("A = 1;\nfoo(A);");
  await expect(output).toContainText("Line 2: unknown function");
  await expect(page.locator("[data-mistake]")).toHaveText("foo(A);");
});

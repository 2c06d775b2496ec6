import { cli, expect, test } from "./fixtures";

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

test("the commands take a script, and its mistakes come back from its worker", () => {
  const script = ["workbench", "--set", "script=n = 3;\nA = diag(1:n) + 1i * eye(n);"];
  const sweep = cli("sweep", ...script, "--vary", "n=2,5", "--json").stdout;
  expect(sweep.match(/(?<="iterations":)\d+/g)).toEqual(["2", "5"]);
  for (const [command, ...words] of [["matrices"], ["figure", "spectrum"]]) {
    const out = test.info().outputPath(command === "figure" ? "spectrum.pdf" : command);
    expect(cli(command, ...script, ...words, "--out", out).status).toBe(0);
  }
  expect(cli("solve", "workbench", "--set", "script=A = getenv('HOME');")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("line 1: getenv is not available"),
  });
});

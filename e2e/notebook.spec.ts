import { readFileSync, writeFileSync } from "node:fs";
import { strFromU8, unzipSync } from "fflate";
import { encodeNotebook } from "../src/notebook/link";
import { cli, control, downloaded, expect, exported, figure, metric, openPaper, settled, test } from "./fixtures";

const FROZEN = "src/notebook/frozen/format-1";
const button = (scope, name) => scope.getByRole("button", { name, exact: true });
const cell = (page, place) => page.getByRole("group", { name: `Cell ${place}`, exact: true });
const shared = (cells, title = "t") => `#/shared/${encodeNotebook({ title, cells })}`;
const experiment = (settings = {}, more = {}) => ({ kind: "experiment", model: "riesz-bdf2", settings, ...more });
const text = (markdown) => ({ kind: "text", markdown });
const sweepValues = (page) =>
  figure(page, "Sweep")
    .locator('[data-painter="plotly"] .js-plotly-plot')
    .evaluate((plot) => plot.data.at(-1).y);

async function sweepDone(page, runs) {
  await figure(page, "Sweep").scrollIntoViewIfNeeded();
  await expect(figure(page, "Sweep")).toContainText(`${runs} of ${runs} runs`);
  await settled(page);
}

async function newNotebook(page) {
  await page.goto("#/notebooks");
  await button(page, "New notebook").click();
  await page.getByText("This notebook is empty").waitFor();
}

async function drop(page, { name, bytes }) {
  const dataTransfer = await page.evaluateHandle(
    ([name, bytes]) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([new Uint8Array(bytes)], name));
      return transfer;
    },
    [name, [...bytes]],
  );
  await page.dispatchEvent("main", "drop", { dataTransfer });
}

test("a copied paper gives the same numbers after a reload, by link, by file, on slides and on the command line", async ({
  page,
  browser,
  server,
}) => {
  await openPaper(page, "riesz-bdf2?alpha=0.1");
  await button(page, "Save a copy").click();
  await expect(page).toHaveURL(/#\/notebook\/\w+$/);
  await cell(page, 1).focus();
  await button(page, "Add text").click();
  await page.keyboard.type("My note: $e^{i\\pi} = -1$");
  await page.keyboard.press("Shift+Enter");
  await expect(cell(page, 2).locator(".katex")).toBeVisible();
  await button(page, "Add sweep").click();
  await sweepDone(page, 9);
  const counts = await sweepValues(page);
  expect(counts.slice(-3)).toEqual([7, 9, 15]);

  async function showsTheSame(other) {
    await cell(other, 1).scrollIntoViewIfNeeded();
    await expect.poll(() => metric(other, "iterations")).toBe(9);
    await expect(cell(other, 2)).toContainText("My note");
    await cell(other, 3).scrollIntoViewIfNeeded();
    await sweepDone(other, 9);
    expect(await sweepValues(other)).toEqual(counts);
  }
  await page.reload();
  await showsTheSame(page);
  const file = await downloaded(page, () => button(page, "Download notebook").click());
  expect(JSON.parse(file.bytes).cells[0].settings).toMatchObject({ alpha: 0.1, nt: 64, tol: 1e-9 });
  await button(page, "Share").click();
  const link = await page.getByRole("textbox", { name: "Link" }).inputValue();
  const [, embed] = /src="([^"]+)"/.exec(await page.getByRole("textbox", { name: "Embed code" }).inputValue());

  const fresh = await browser.newPage();
  await fresh.goto(link);
  await showsTheSame(fresh);
  await fresh.goto(`${server}#/notebooks`);
  await expect(fresh.getByText("None yet")).toBeVisible();
  const [chooser] = await Promise.all([fresh.waitForEvent("filechooser"), button(fresh, "Open notebook").click()]);
  await chooser.setFiles({ name: file.name, mimeType: "application/json", buffer: file.bytes });
  await showsTheSame(fresh);

  await button(fresh, "Present").click();
  const slides = fresh.getByRole("region", { name: "Presentation" });
  await control(slides, "alpha").getByRole("slider").press("End");
  await expect.poll(() => metric(slides, "iterations")).toBe(15);
  await fresh.keyboard.press("PageDown");
  await expect(slides).toContainText("My note");
  await expect(slides.getByRole("figure")).toContainText("9 of 9 runs");
  await fresh.keyboard.press("Escape");
  await expect(slides).toBeHidden();

  await fresh.setContent(`<iframe src="${embed}" width="1200" height="700"></iframe>`);
  await expect.poll(() => metric(fresh.frameLocator("iframe"), "iterations")).toBe(9);
  await expect(fresh.frameLocator("iframe").getByRole("navigation")).toHaveCount(0);
  await fresh.close();

  const [path, out] = ["notebook.json", "out"].map((name) => test.info().outputPath(name));
  writeFileSync(path, file.bytes);
  expect(cli("run", path, "--out", out).status).toBe(0);
  expect(JSON.parse(readFileSync(`${out}/01-riesz-bdf2/results.json`))[0].metrics.iterations).toBe(9);
  expect(
    readFileSync(`${out}/03-riesz-bdf2/sweep.csv`, "utf8")
      .trim()
      .split("\n")
      .slice(1)
      .map((row) => Number(row.split(",")[1])),
  ).toEqual(counts);
});

test("cells move by mouse and keyboard, and every edit can be undone", async ({ page }) => {
  await page.goto(shared(["one", "two", "three"].map(text)));
  const order = (...words) => expect(page.locator(".prose")).toHaveText(words);
  await cell(page, 1).press("Alt+ArrowDown");
  await order("two", "one", "three");
  await cell(page, 3).getByTitle("Drag to move").dragTo(cell(page, 1));
  await order("three", "two", "one");
  await button(cell(page, 2), "Duplicate").click();
  await button(cell(page, 1), "Delete").click();
  await order("two", "two", "one");
  for (let step = 0; step < 4; step++) await page.keyboard.press("Control+z");
  await order("one", "two", "three");
  await button(page, "Redo").click();
  await order("two", "one", "three");
});

test("a slider plays across its range as one undo step, beside a pinned run", async ({ page }) => {
  await page.goto(shared([experiment({ alpha: 0.05 })]));
  await settled(page);
  await button(page, "Pin").click();
  await expect(figure(page, "Residual history")).toContainText("pinned");
  await button(page, "Animate corner weight").click();
  await expect(control(page, "alpha").getByRole("textbox")).toHaveValue("1e-14");
  await button(page, "Undo").click();
  await expect(control(page, "alpha").getByRole("textbox")).toHaveValue("0.05");
});

test("a preset that is a curve opens a sweep, and a click on a point opens its run", async ({ page }) => {
  await openPaper(page, "legendre-time-space");
  await page.getByLabel("Preset").selectOption("Fig. 9");
  await sweepDone(page, 30);
  expect((await sweepValues(page)).slice(0, 2)).toEqual([16, 7]);
  expect(String((await downloaded(page, () => button(page, "LaTeX table").click())).bytes)).toContain("\\toprule");
  const point = await figure(page, "Sweep").locator(".point").nth(1).boundingBox();
  await page.mouse.move(point.x + 2, point.y + 2);
  await page.mouse.click(point.x + 3, point.y + 3);
  await expect(page.locator(".experiment").nth(1).locator('[data-metric="iterations"]')).toHaveAttribute(
    "data-value",
    "7",
  );
});

test("the list renames, duplicates and deletes with undo", async ({ page }) => {
  await newNotebook(page);
  await page.goto("#/notebooks");
  await button(page, "Rename").click();
  await page.keyboard.type("Lecture 1\n");
  await page.getByRole("link", { name: "Lecture 1" }).waitFor();
  await button(page, "Duplicate").click();
  const titles = page.getByRole("listitem").getByRole("link");
  await expect(titles).toHaveText(["Lecture 1 (copy)", "Lecture 1"]);
  await button(page, "Delete").last().click();
  await expect(titles).toHaveText(["Lecture 1 (copy)"]);
  await button(page, "Undo").click();
  await expect(titles).toHaveCount(2);
});

test("a double click is one action, and a deleted notebook waits in the bin", async ({ page, context }) => {
  await page.goto(shared(["one", "two", "three"].map(text), "A"));
  await button(cell(page, 1), "Delete").dblclick({ delay: 40 });
  await expect(page.locator(".prose")).toHaveText(["two", "three"]);
  await expect(page.getByRole("textbox", { name: "Markdown" })).toHaveCount(0);
  await button(page, "Save a copy").dblclick();
  await expect(page).toHaveURL(/#\/notebook\//);
  const other = await context.newPage();
  await other.goto(page.url().replace(/#.*/, "#/notebooks"));
  await button(other, "New notebook").dblclick();
  await other.getByText("This notebook is empty").waitFor();
  await other.goBack();
  await button(other, "Duplicate").first().dblclick();
  const titles = other.getByRole("listitem").getByRole("link");
  await expect(titles).toHaveText(["Untitled (copy)", "Untitled", "A"]);
  await button(other, "Delete").nth(1).dblclick({ delay: 40 });
  await expect(titles).toHaveText(["Untitled (copy)", "A"]);
  await other.reload();
  await other.getByText("Bin (1)").click();
  await button(other, "Restore").click();
  await expect(titles).toHaveCount(3);

  await button(other, "Delete").last().click();
  await expect(page.getByRole("alert")).toContainText("deleted");
  await button(page, "Save it again").click();
  await expect(page.getByText("Saved in this browser")).toBeVisible();
});

test("edits to a link's notebook, and its earlier versions, survive a reload", async ({ page }) => {
  await page.addInitScript(() => (navigator.storage.persist = async () => false));
  const link = shared(["one", "two"].map(text));
  await page.goto(link);
  await page.getByLabel("Title").fill("Mine");
  await page.reload();
  await expect(page.getByLabel("Title")).toHaveValue("Mine");
  await expect(page.getByText("may clear its storage")).toBeVisible();
  await button(cell(page, 1), "Delete").click();
  await page.reload();
  await expect(page.locator(".prose")).toHaveText(["two"]);
  await button(page, "Earlier versions").click();
  await button(page, "Restore").first().click();
  await expect(page.locator(".prose")).toHaveText(["one", "two"]);
  await page.goto("#/notebooks");
  await expect(page.getByRole("status")).toContainText("refused persistent storage");
  await page.goto(link);
  await expect(page.getByLabel("Title")).toHaveValue("t");
});

test("a lesson's link leads back to its place, and in a talk leaves the notebook alone", async ({ page }) => {
  await page.route(/lesson.*\.js$/, (route) => setTimeout(() => route.continue(), 1500));
  await page.goto("#/model/riesz-bdf2?alpha=0.3");
  await button(page, "Save a copy").click();
  const link = page.locator("article .try").first();
  await expect(page).toHaveURL(/#\/notebook\//);
  await link.waitFor();

  await button(page, "Present").click();
  const slides = page.getByRole("region", { name: "Presentation" });
  await control(slides, "alpha").getByRole("textbox").fill("0.7");
  await page.keyboard.press("Escape");
  await expect(control(slides, "alpha").getByRole("textbox")).toHaveValue("0.3");
  while ((await slides.locator(".try").count()) === 0) {
    await button(slides, "Next slide").click();
    await slides.locator(".prose").waitFor();
  }
  await slides.locator(".try").first().click();
  await expect(control(slides, "alpha").getByRole("textbox")).not.toHaveValue("0.3");
  await button(slides, "Back to the text").click();
  await button(slides, "End the presentation").click();
  await expect(button(page, "Undo")).toBeDisabled();

  await link.click();
  await expect(link).not.toBeInViewport();
  await button(page, "Back to the text").click();
  await expect(link).toBeInViewport();
  await expect(button(page, "Back to the text")).toBeHidden();
});

test("a second dropped matrix is asked about, and data that outgrow the address are kept", async ({ page }) => {
  const diagonal = (name, n) => ({
    name,
    bytes: Buffer.from(
      `%%MatrixMarket matrix coordinate real general\n${n} ${n} ${n}\n` +
        Array.from({ length: n }, (_, i) => `${i + 1} ${i + 1} ${1 + i / n}\n`).join(""),
    ),
  });
  await openPaper(page, "own-problem?nt=4");
  await drop(page, diagonal("K.mtx", 1200));
  await expect(control(page, "stiffness")).toContainText("K.mtx");
  for (const file of [diagonal("M.mtx", 1200), diagonal("small.mtx", 3)]) {
    await drop(page, file);
    await page.getByRole("dialog").getByRole("button", { name: "Mass M" }).click();
    await expect(control(page, "mass").getByRole("status")).toContainText("M.mtx");
  }
  await expect(control(page, "mass").getByRole("alert")).toContainText(/3 rows.*previous data were kept/);
  await page.getByRole("link", { name: "one of your notebooks" }).click();
  await page.reload();
  await expect(control(page, "stiffness")).toContainText("K.mtx");
  await expect(control(page, "mass")).toContainText("M.mtx");
});

test("deep quotes are typeset, Copy needs no HTTPS, and print shows the whole title, results and note", async ({
  page,
}) => {
  await page.addInitScript(() => delete Navigator.prototype.clipboard);
  const title = "A title that is far too long for one line of a printed page, ".repeat(2);
  await page.goto(shared([text(`${">".repeat(3000)} deep`), experiment()], title));
  await expect(cell(page, 1).locator(".prose")).toContainText("> deep");
  await button(page, "Share").click();
  await button(page, "Copy").first().click();
  await expect(button(page, "Copied")).toBeVisible();
  await button(page, "Close").click();

  await cell(page, 2).scrollIntoViewIfNeeded();
  await settled(page);
  await button(cell(page, 1), "Edit").click();
  await page.setViewportSize({ width: 680, height: 900 });
  await page.evaluate(() => dispatchEvent(new Event("beforeprint")));
  await page.emulateMedia({ media: "print" });
  await expect(page.locator("textarea")).toHaveCount(0);
  await expect(page.getByText(title)).toBeVisible();
  expect(await page.locator(".results .body").evaluate((box) => box.scrollHeight - box.clientHeight)).toBe(0);
});

test("an edit survives an immediate reload, and two tabs never overwrite each other silently", async ({
  page,
  context,
}) => {
  await newNotebook(page);
  await page.getByLabel("Title").fill("First");
  await page.reload();
  await expect(page.getByLabel("Title")).toHaveValue("First");
  const other = await context.newPage();
  await other.goto(page.url());
  await other.getByLabel("Title").fill("Theirs");
  await expect(other.getByText("Saved in this browser")).toBeVisible();
  await page.getByLabel("Title").fill("Mine");
  await expect(page.getByRole("alert")).toContainText("Another tab");
  await button(page, "Keep mine as a copy").click();
  await expect(page.getByLabel("Title")).toHaveValue("Mine (copy)");
  await page.goto("#/notebooks");
  await expect(page.getByRole("listitem").getByRole("link")).toHaveText(["Mine (copy)", "Theirs"]);
});

test("with storage forbidden, the work stays in memory and can be downloaded", async ({ page }) => {
  await page.addInitScript(() => {
    IDBFactory.prototype.open = () => {
      throw new DOMException("denied", "SecurityError");
    };
  });
  await newNotebook(page);
  await page.getByLabel("Title").fill("Kept");
  await expect(page.getByRole("alert")).toContainText("full or forbidden");
  expect(JSON.parse((await downloaded(page, () => button(page, "Download it").click())).bytes).title).toBe("Kept");
});

for (const format of ["SVG", "PNG"]) {
  test(`an exported ${format} opens again as its experiment`, async ({ page }) => {
    await openPaper(page, "riesz-bdf2?alpha=0.5&nt=12");
    const picture = await exported(page, "Spectrum", format, "1×");
    await page.goto("#/");
    await drop(page, picture);
    await expect(control(page, "alpha").getByRole("textbox")).toHaveValue("0.5");
    await expect.poll(() => metric(page, "unknowns")).toBe(12 * 63);
  });
}

test("Export all holds figures, data, arrays, references and commands that recompute them", async ({ page }) => {
  await page.goto(readFileSync(`${FROZEN}.link`, "utf8").trim());
  const files = unzipSync((await downloaded(page, () => button(page, "Export all").click())).bytes);
  const expected = [
    "notebook.json",
    "references.bib",
    "02-riesz-bdf2/spectrum.pdf",
    "02-riesz-bdf2/residual-history.svg",
    "02-riesz-bdf2/solution.csv",
    "03-riesz-bdf2/sweep.tex",
  ];
  expect(Object.keys(files)).toEqual(expect.arrayContaining(expected));
  const array = files["02-riesz-bdf2/solution.npy"];
  expect([strFromU8(array.subarray(10, 128)), array.length]).toEqual([
    expect.stringContaining("(65, 65,)"),
    128 + 8 * 65 * 65,
  ]);
  const [, ...args] = strFromU8(files["02-riesz-bdf2/recompute.sh"]).split("\n")[0].split(" ");
  expect(JSON.parse(cli(...args, "--json").stdout).metrics.iterations).toBe(9);
});

test("a stranger's notebook runs no script, loads nothing, waits before heavy work and keeps its faulty cells", async ({
  page,
}) => {
  const markup =
    '<img src="https://example.invalid/a" onerror="window.ran=1"> ![x](https://example.invalid/b) [go](javascript:window.ran=1) $\\href{javascript:1}{y}\\includegraphics{https://example.invalid/c}$';
  const faulty = { kind: "experiment", model: "<b>other</b>", settings: { a: 1 } };
  await page.goto(shared([text(markup), faulty, experiment({ nt: 4096, nx: 4096 })], "<script>window.ran=1</script>"));
  await expect(cell(page, 1)).toContainText("<img src");
  await expect(cell(page, 1).locator("img, a")).toHaveCount(0);
  await expect(cell(page, 2).getByRole("alert")).toContainText('no model "<b>other</b>"');
  await expect(cell(page, 3)).toContainText("will take about");
  expect(JSON.parse((await downloaded(page, () => button(page, "Download notebook").click())).bytes).cells[1]).toEqual(
    faulty,
  );
  expect(await page.evaluate(() => window.ran)).toBeUndefined();

  await page.goto(shared([text(markup)]).slice(0, -30));
  await expect(page.getByRole("alert")).toContainText("cut off");
  await page.goto("#/notebooks");
  await drop(page, { name: "data.csv", bytes: Buffer.from("a,b") });
  await expect(page.getByRole("alert")).toContainText("data.csv: This is not a PinT Lab notebook");
  await expect(page.getByText("None yet")).toBeVisible();
});

test("of a hundred cells, only those near the screen compute", async ({ page }) => {
  await page.goto(shared(Array.from({ length: 100 }, (_, i) => experiment({ nt: 4 + i }))));
  await settled(page);
  expect(await page.locator(".experiment").count()).toBeLessThan(4);
  await cell(page, 100).scrollIntoViewIfNeeded();
  await expect(cell(page, 100).locator('[data-metric="unknowns"]')).toHaveAttribute("data-value", String(103 * 63));
});

test("Start here has a live figure at every step, and all of them are drawn for print", async ({ page }) => {
  await page.addInitScript(
    () => (window.print = () => (window.printed = document.querySelectorAll(".js-plotly-plot").length)),
  );
  await page.goto("#/");
  await page.getByRole("link", { name: "Start here" }).click();
  await expect(page.getByRole("heading", { name: /^\d\./ })).toHaveCount(6);
  await button(page, "Print").click();
  await expect.poll(() => page.evaluate(() => window.printed)).toBe(8);
  await expect(page.getByRole("alert")).toHaveCount(0);
});

// The built app on a plain static host: under a sub-path, with no headers, offline, and across an update.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { cp, mkdir, readFile, readdir, rm, writeFile } from "node:fs/promises";
import { createServer } from "node:http";
import { extname } from "node:path";
import { MODELS } from "../src/models/registry";
import { expect, exported, metric, settled, solved, test as base, type } from "./fixtures";

const PATH = "/courses/2nd%20year/";
const TYPES = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml" };

const test = base.extend({
  // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture’s needs from this pattern.
  host: async ({}, provide) => {
    const host = { url: "", edit: (_name, bytes) => bytes, stop: () => server.close().closeAllConnections() };
    const server = createServer(async (request, response) => {
      const name = request.url.slice(PATH.length) || "index.html";
      const known = request.url.startsWith(PATH) && !name.includes("..");
      const file = known && (await readFile(`dist/app/${name}`).catch(() => undefined));
      const body = file && host.edit(name, file);
      response.writeHead(body ? 200 : 404, { "Content-Type": TYPES[extname(name)] ?? "application/octet-stream" });
      response.end(body || "");
    });
    await once(server.listen(0, "127.0.0.1"), "listening");
    host.url = `http://127.0.0.1:${server.address().port}${PATH}`;
    await provide(host);
    host.stop();
  },
});
test.use({ serviceWorkers: "allow" });

const isKept = (page) => expect.poll(() => page.evaluate(() => !!navigator.serviceWorker.controller)).toBe(true);

test("after one look at the gallery, unvisited papers work offline, with threads and exports", async ({
  page,
  host,
}) => {
  await page.goto(host.url);
  await expect(page.getByText("Ready for offline use")).toBeVisible();
  expect(await page.evaluate(() => crossOriginIsolated)).toBe(false);
  host.stop();

  await page.reload();
  expect(await page.evaluate(() => crossOriginIsolated)).toBe(true);
  for (const { id, title } of [MODELS[0], MODELS.at(-2), MODELS.at(-1)]) {
    await page.goto(`${host.url}#/model/${id}`);
    await expect(page.getByRole("heading", { level: 1 })).toHaveText(title);
    await settled(page);
    expect(await metric(page, "iterations")).toBe(solved(id).metrics.iterations);
  }
  expect((await exported(page, "Spectrum", "PDF")).bytes.toString("latin1", 0, 5)).toBe("%PDF-");
  const missing = await page.evaluate(
    async (names) => {
      const kept = await Promise.all(names.map((name) => caches.match(name)));
      return names.filter((_, i) => !kept[i]);
    },
    (await readdir("dist/app/assets")).map((name) => `assets/${name}`),
  );
  expect(missing).toEqual([]);
});

test("a host that drops a file leaves no offline copy, and the gallery says so", async ({ page, host }) => {
  host.edit = (name, bytes) => (name.startsWith("assets/absent") ? undefined : bytes);
  await page.goto(host.url);
  await expect(page.getByText("The offline copy is incomplete")).toBeVisible();
});

test("an update waits for the open page, which keeps its work and its own files", async ({ page, context, host }) => {
  await page.goto(`${host.url}#/model/riesz-bdf2`);
  await settled(page);
  await type(page, "alpha", "0.3");
  await isKept(page);
  await page.evaluate(() => (window.neverReloaded = true));
  const [oldCache] = await page.evaluate(() => caches.keys());

  const version = oldCache.split(" ").at(-1);
  host.edit = (name, bytes) =>
    name === "offline.js"
      ? String(bytes).replaceAll(version, "next")
      : name === "index.html"
        ? String(bytes).replace("<body>", '<body class="next">')
        : bytes;
  await page.evaluate(async () => void (await (await navigator.serviceWorker.ready).update()));
  await expect.poll(() => page.evaluate(async () => !!(await navigator.serviceWorker.ready).waiting)).toBe(true);
  host.edit = (name, bytes) => (name.startsWith("assets/") ? undefined : bytes);

  expect((await exported(page, "Spectrum", "SVG")).name).toBe("riesz-bdf2-spectrum.svg");
  expect(await page.evaluate(() => window.neverReloaded)).toBe(true);
  await expect(page).toHaveURL(/alpha=0.3/);

  host.stop();
  await page.goto("about:blank");
  const later = await context.newPage();
  await expect(async () => {
    await later.goto("about:blank");
    await later.goto(host.url);
    await expect(later.locator("body.next h1")).toBeVisible({ timeout: 1000 });
  }).toPass();
  expect(await later.evaluate(() => caches.keys())).toEqual([oldCache.replace(version, "next")]);
});

test.describe("where a service worker is not allowed", () => {
  test.use({ serviceWorkers: "block" });

  test("one thread gives the same answer, and the policy stops inline scripts", async ({ page, host, problems }) => {
    await page.goto(`${host.url}#/model/wave-minres`);
    await settled(page);
    expect(await page.evaluate(() => crossOriginIsolated)).toBe(false);
    expect(await metric(page, "error")).toBeCloseTo(solved("wave-minres").metrics.error, 10);
    expect(problems).toEqual([]);

    await page.evaluate(() =>
      document.body.append(Object.assign(document.createElement("script"), { text: "ran = 1" })),
    );
    expect(await page.evaluate(() => window.ran)).toBeUndefined();
    await expect.poll(() => problems.join()).toContain("Content Security Policy");
    problems.length = 0;
  });
});

test("serve outlives a rebuild, and then gives the new files", async ({ request }, info) => {
  const dist = info.outputPath("dist");
  const build = async (name) => {
    await mkdir(`${dist}/app`);
    await writeFile(`${dist}/app/${name}`, name);
    await writeFile(`${dist}/app/index.html`, `It loads ${name}`);
  };
  await cp("dist/node", `${dist}/node`, { recursive: true });
  await build("old.js");
  const server = spawn(process.execPath, [`${dist}/node/pintlab.js`, "serve", "--port", "0", "--no-open"]);
  try {
    const [url] = /http:\S+/.exec(String((await once(server.stdout, "data"))[0]));
    await rm(`${dist}/app`, { recursive: true });
    expect((await request.get(`${url}old.js`)).status()).toBe(404);
    await build("rebuilt.js");
    expect(await (await request.get(url)).text()).toBe("It loads rebuilt.js");
    expect(await (await request.get(`${url}rebuilt.js`)).text()).toBe("rebuilt.js");
  } finally {
    server.kill();
  }
});

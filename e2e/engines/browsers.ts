// One small interface over three engines. Playwright drives only its own builds of Firefox and WebKit, so the
// system's are driven through WebDriver.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:net";
import { expect, test } from "@playwright/test";
import { needProgram } from "../../scripts/outsidePrograms";

const need = (from, ...names) => needProgram({ names, from }, test.skip);

async function freePort() {
  const server = createServer();
  await once(server.listen(0, "127.0.0.1"), "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

async function webDriver([program, ...args], capabilities, env = {}) {
  const port = await freePort();
  // In a group of its own, so that the browser and the display end with it.
  const driver = spawn(program, [...args, `--port=${port}`], {
    env: { ...process.env, ...env },
    stdio: "ignore",
    detached: true,
  });
  const stop = () => driver.exitCode === null && process.kill(-driver.pid);
  async function call(method, path, body) {
    const headers = { "Content-Type": "application/json" };
    const response = await fetch(`http://127.0.0.1:${port}${path}`, { method, headers, body: JSON.stringify(body) });
    const { value } = await response.json();
    if (!response.ok) throw new Error(`${path}: ${value.error}: ${value.message}`);
    return value;
  }
  try {
    await expect(() => call("GET", "/status")).toPass({ timeout: 60_000 });
    const { sessionId } = await call("POST", "/session", { capabilities: { alwaysMatch: capabilities } });
    const post = (path, body = {}) => call("POST", `/session/${sessionId}/${path}`, body);
    await post("window/rect", { width: 1366, height: 900 });
    const moveTo = ([x, y]) => ({ type: "pointerMove", x: Math.round(x), y: Math.round(y), duration: 20 });
    return {
      goto: (url) => post("url", { url }),
      reload: () => post("refresh"),
      evaluate: (script, arg = null) =>
        post("execute/sync", { script: `return (${script})(arguments[0])`, args: [arg] }),
      press([first, ...rest]) {
        const [down, up] = ["pointerDown", "pointerUp"].map((type) => ({ type, button: 0 }));
        const actions = [moveTo(first), down, ...rest.map(moveTo), up];
        return post("actions", { actions: [{ type: "pointer", id: "mouse", actions }] });
      },
      close: () => call("DELETE", `/session/${sessionId}`).finally(stop),
    };
  } catch (error) {
    stop();
    throw error;
  }
}

/** geckodriver's own profile turns off updates, telemetry and most other background traffic. This is the rest. */
const QUIET_FIREFOX = {
  "network.captive-portal-service.enabled": false,
  "network.connectivity-service.enabled": false,
  "network.dns.disablePrefetch": true,
  "network.trr.mode": 5,
  "dom.push.connection.enabled": false,
  "browser.region.network.url": "",
  "media.gmp-manager.updateEnabled": false,
  "services.settings.server": "data:,#remote-settings-dummy/v1",
};

export function firefox() {
  const binary = need("Debian's firefox-esr", "firefox-esr", "firefox");
  return webDriver(
    [need("conda-forge's geckodriver", "geckodriver"), "--websocket-port=0"],
    { "moz:firefoxOptions": { binary, args: ["-headless"], prefs: QUIET_FIREFOX } },
    // A release build heeds the preference for the settings server only with this.
    { MOZ_REMOTE_SETTINGS_DEVTOOLS: "1" },
  );
}

export function webKit(env) {
  const driver = need("Debian's webkit2gtk-driver", "WebKitWebDriver");
  const display = [need("Debian's xvfb and xauth", "xvfb-run"), "-a", "-s", "-screen 0 1400x1000x24"];
  return webDriver([...display, driver], {}, env);
}

export const chromium = (page) => ({
  goto: (url) => page.goto(url),
  reload: () => page.reload(),
  evaluate: (script, arg) => page.evaluate(script, arg),
  /** Presses the mouse button at the first point, and lets go at the last. */
  async press([first, ...rest]) {
    await page.mouse.move(...first);
    await page.mouse.down();
    for (const point of rest) await page.mouse.move(...point);
    await page.mouse.up();
  },
  close: () => page.close(),
});

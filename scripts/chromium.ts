import { execSync } from "node:child_process";
import { existsSync } from "node:fs";
import { chromium } from "@playwright/test";
import { onPath } from "./outsidePrograms";

const NAMES = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "chrome.exe"];

/** The browser named by PINTLAB_CHROMIUM, else one on PATH, else the one that Playwright has downloaded. */
function findChromium(): string | undefined {
  const downloaded = [chromium.executablePath()].find((path) => existsSync(path));
  return process.env.PINTLAB_CHROMIUM || (onPath(...NAMES) ?? downloaded);
}

/** Finds a Chromium or installs one: the system's package where we may install it, and Playwright's otherwise. */
function ensureChromium(): string {
  const commands = ["npx playwright install chromium"];
  if (process.getuid?.() === 0 && existsSync("/etc/debian_version")) {
    commands.unshift(
      "apt-get update && DEBIAN_FRONTEND=noninteractive apt-get install -y --no-install-recommends chromium",
    );
  }
  for (const command of commands) {
    if (findChromium()) break;
    try {
      execSync(command, { stdio: "inherit" });
    } catch {
      console.error(`Could not install Chromium with: ${command}`);
    }
  }
  const found = findChromium();
  if (!found) throw new Error("No Chromium was found. Install one, or set PINTLAB_CHROMIUM to its path.");
  return found;
}

export const launchOptions = () => ({
  executablePath: ensureChromium(),
  args: [
    "--disable-gpu",
    "--disable-quic",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
  ],
});

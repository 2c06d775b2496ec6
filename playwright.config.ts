import { defineConfig } from "@playwright/test";
import { launchOptions } from "./scripts/chromium";

export default defineConfig({
  testDir: "e2e",
  timeout: 90_000,
  expect: { timeout: 20_000 },
  // The app shares its solves out over the cores itself, so more workers gain little.
  workers: 2,
  fullyParallel: true,
  forbidOnly: true,
  reporter: "list",
  use: {
    viewport: { width: 1366, height: 768 },
    launchOptions: launchOptions(),
    // Each fresh profile would fetch the whole app.
    serviceWorkers: "block",
  },
});

// Installs the dependencies if they are missing or older than the lock file. It runs before any of them exist.
import { execSync } from "node:child_process";
import { statSync } from "node:fs";

const [major, minor] = process.versions.node.split(".").map(Number);
// These are the versions that Vite runs on.
if (!((major === 20 && minor >= 19) || (major === 22 && minor >= 12) || major > 22)) {
  console.error(`PinT Lab needs Node 20 from 20.19 on, or 22.12 or later, and this is ${process.versions.node}.`);
  process.exit(1);
}

const modified = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
if (modified("node_modules/.package-lock.json") < modified("package-lock.json")) {
  execSync("npm ci --include=dev", { stdio: "inherit" });
}

// npm runs this before it packs the project, and when the project is installed from git. It builds `dist`.
import { execSync } from "node:child_process";
import { existsSync } from "node:fs";

const command = process.env.npm_command;
// `npx pintlab` in a checkout comes here too, with the output hidden. It means the build that is there.
const runsExistingBuild = command === "exec" && existsSync("dist/node/pintlab.js");

// Whoever runs `npm ci` goes on to a command that builds what it needs.
if (command !== "ci" && !runsExistingBuild) {
  // The outer command's flags arrive as settings, and these would make the inner install a sham.
  const env = Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^npm_config_(dry_run|global|json|omit|prefix)$/i.test(name)),
  );
  // Standard output belongs to `npm pack`, which prints the file's name there.
  execSync("node scripts/ensure-installed.js && npm run build", { env, stdio: ["ignore", 2, 2] });
}

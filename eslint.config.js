import js from "@eslint/js";
import reactHooks from "eslint-plugin-react-hooks";
import { defineConfig } from "eslint/config";
import globals from "globals";
import { readdirSync } from "node:fs";
import typescript from "typescript-eslint";

/** From the bottom up. A folder imports only from lower tiers. */
const TIERS = [
  ["runtime"],
  ["numerics"],
  ["spacetime"],
  ["formats"],
  ["model"],
  ["analysis"],
  ["models"],
  ["figures"],
  ["notebook"],
  ["ui", "cli", "library"],
];
const PURE = TIERS.flat().slice(0, TIERS.flat().indexOf("figures"));
const PLATFORM_GLOBALS = [
  "window",
  "document",
  "navigator",
  "location",
  "self",
  "fetch",
  "localStorage",
  "Worker",
  "process",
  "Buffer",
];

const papers = readdirSync("src/models", { withFileTypes: true })
  .filter((entry) => entry.isDirectory() && entry.name !== "inverse")
  .map((entry) => entry.name);

const ban = (names, message) => ({ regex: `^\\.\\.?/(.*/)?(${names.join("|")})(/|(?<=registry)$)`, message });

function layerRules(layer, files, extra = []) {
  const tier = TIERS.findIndex((folders) => folders.includes(layer));
  const pure = PURE.includes(layer);
  const above = [
    ...TIERS.slice(tier)
      .flat()
      .filter((other) => other !== layer),
    ...(pure ? ["workers"] : []),
  ];
  const patterns = [ban(above, `${layer} imports only from the layers below it.`), ...extra];
  if (layer !== "cli") patterns.push({ regex: "^node:", message: `${layer} also runs in the browser.` });
  if (layer !== "ui") patterns.push({ regex: "^react", message: "Only ui uses React." });
  return {
    files: [files],
    ignores: ["**/*.test.ts"],
    rules: {
      "no-restricted-imports": ["error", { patterns }],
      "no-restricted-globals": ["error", ...(pure ? PLATFORM_GLOBALS : [])],
    },
  };
}

const noPaper = ban(papers, "Only the registry knows a paper by name.");

export default defineConfig(
  { ignores: ["dist", "**/*.generated.ts", "test-results"] },
  js.configs.recommended,
  typescript.configs.strict,
  { files: ["**/*.js"], languageOptions: { globals: globals.node } },
  { files: ["src/ui/**"], ...reactHooks.configs.flat.recommended },
  TIERS.flat().map((layer) => layerRules(layer, `src/${layer}/**`, layer === "models" ? [] : [noPaper])),
  layerRules("models", "src/models/*/**", [noPaper, ban(["registry"], "A model knows no other.")]),
);

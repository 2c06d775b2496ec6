// The scripts that lead from a paper to the workbench. They are apart from the registry, which every page loads.
export { hasPaperScript, paperScript } from "./workbench/scripts/papers";

import { BROWSER_MEMORY_LIMIT } from "../../workers/limits";
import { createLibrary } from "./library";

export const { solve, spectrum, system, analyse, listModels } = createLibrary({
  memoryLimit: BROWSER_MEMORY_LIMIT,
  threads: 1,
});

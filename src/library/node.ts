import { nodePlatform } from "../../workers/nodeThreads";
import { createLibrary } from "./library";

export const { solve, spectrum, system, listModels } = createLibrary(nodePlatform());

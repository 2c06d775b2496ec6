import { nodePlatform } from "../../workers/nodeThreads";
import { createLibrary } from "./library";

export const { solve, spectrum, system, analyse, listModels } = createLibrary(nodePlatform());

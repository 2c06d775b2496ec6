// One script serves every kind of worker, by name. Each script would be bundled with its own copy of the models.
import { expose } from "comlink";
import { helperHandler, type HelperMessage } from "./helper";
import { readerApi } from "./readerApi";
import { solverApi } from "./solverApi";

if (self.name === "helper") {
  const handle = helperHandler((loaded) => postMessage(loaded));
  addEventListener("message", (event: MessageEvent<HelperMessage>) => handle(event.data));
} else expose(self.name === "reader" ? readerApi : solverApi);

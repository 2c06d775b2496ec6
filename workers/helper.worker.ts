import { helperHandler, type HelperMessage } from "./helper";

const handle = helperHandler((loaded) => postMessage(loaded));
addEventListener("message", (event: MessageEvent<HelperMessage>) => handle(event.data));

import { once } from "node:events";
import { existsSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { fileURLToPath } from "node:url";
import open from "open";
import sirv from "sirv";
import { ISOLATION_HEADERS } from "../../workers/isolation";
import { InputError, quote, suggestion } from "../model/validation";

const HOST = "127.0.0.1";
const USUAL_PORT = 4173;

/** @param words What followed `pintlab`. As this is the default command, a mistyped command arrives here. */
export async function serve(
  options: { port?: number; open: boolean },
  words: string[],
  commands: string[],
): Promise<void> {
  if (words.length > 0) {
    throw new InputError(
      `There is no command ${quote(words[0])}.${suggestion(words[0], commands)} The commands are ${commands.join(", ")}.`,
    );
  }
  const root = fileURLToPath(new URL(/* @vite-ignore */ "../app", import.meta.url));
  if (!existsSync(root)) throw new InputError("The app has not been built. Run `npm run build` first.");

  const files = sirv(root, {
    // Look each file up when it is asked for: a list made now would not outlive a rebuild.
    dev: true,
    etag: true,
    setHeaders(response, path) {
      for (const [name, value] of Object.entries(ISOLATION_HEADERS)) response.setHeader(name, value);
      response.setHeader(
        "Cache-Control",
        path.startsWith("/assets/")
          ? "max-age=31536000, immutable"
          : path.endsWith(".svg")
            ? "max-age=600"
            : "no-cache",
      );
    },
  });
  const server = createServer((request, response) => {
    // A rebuild can still take a file away between finding it and reading it.
    response.on("pipe", (file) => file.on("error", () => response.destroy()));
    try {
      files(request, response);
    } catch {
      response.destroy();
    }
  });
  const listen = (port: number) => once(server.listen(port, HOST), "listening");
  try {
    await listen(options.port ?? USUAL_PORT);
  } catch (error) {
    const reason = (error as NodeJS.ErrnoException).code === "EADDRINUSE" ? "it is in use" : (error as Error).message;
    if (options.port !== undefined)
      throw new InputError(`Cannot listen on port ${options.port}: ${reason}. Choose another with --port.`);
    await listen(0);
  }

  const url = `http://${HOST}:${(server.address() as AddressInfo).port}/`;
  console.log(`PinT Lab is at ${url}`);
  console.error("Press Ctrl+C to stop.");
  if (options.open)
    await open(url).catch(() => console.error("No browser could be started; open the address yourself."));
}

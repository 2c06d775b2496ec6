// The service worker. It keeps one whole build, and adds the isolation headers that a static host does not send.
// A new one waits until every tab of the old has closed, so no open page ever loses the files that it was built with.
import { ISOLATION_HEADERS } from "./isolation";

/** Filled in by the build. */
declare const BUILD: { version: string; files: string[] };

/** The DOM's types and a service worker's exclude each other, so this is the little that is needed of the latter. */
interface WorkerEvent {
  request: Request;
  waitUntil(work: Promise<unknown>): void;
  respondWith(response: Promise<Response>): void;
}
declare const self: {
  registration: ServiceWorkerRegistration;
  clients: { claim(): Promise<void> };
  addEventListener(type: "install" | "activate" | "fetch", handle: (event: WorkerEvent) => void): void;
};

/** A network that takes longer than this counts as absent. */
const PATIENCE_MILLISECONDS = 3000;

const { scope } = self.registration;
// Several copies of the app may share an origin, and with it the caches.
const prefix = `pintlab ${scope} `;
const cacheName = prefix + BUILD.version;

/** The name of such a file holds a hash of its content. */
const isImmutable = (path: string) => path.startsWith("assets/");

async function keepBuild(): Promise<void> {
  const cache = await caches.open(cacheName);
  await cache.addAll(
    BUILD.files.map((path) => new Request(path, { cache: isImmutable(path) ? "default" : "no-cache" })),
  );
}

async function takeOver(): Promise<void> {
  const outdated = (await caches.keys()).filter((name) => name.startsWith(prefix) && name !== cacheName);
  await Promise.all([...outdated.map((name) => caches.delete(name)), self.clients.claim()]);
}

async function answer(request: Request, path: string): Promise<Response> {
  // A page that is newer than this worker finds its files in the cache of the worker that is waiting.
  const kept = await caches.match(scope + path, { ignoreVary: true, ...(!isImmutable(path) && { cacheName }) });
  if (!kept) return fetch(request);
  if (isImmutable(path)) return kept;
  const fresh = fetch(request).then(
    (response) => (response.status < 400 ? response : kept),
    () => kept,
  );
  return Promise.race([fresh, new Promise<Response>((late) => setTimeout(late, PATIENCE_MILLISECONDS, kept))]);
}

function isolated(response: Response): Response {
  // A redirect is opaque, and has no headers to add to.
  if (response.status === 0) return response;
  const copy = new Response(response.body, response);
  for (const [name, value] of Object.entries(ISOLATION_HEADERS)) copy.headers.set(name, value);
  return copy;
}

self.addEventListener("install", (event) => event.waitUntil(keepBuild()));
self.addEventListener("activate", (event) => event.waitUntil(takeOver()));
self.addEventListener("fetch", (event) => {
  const { url, method } = event.request;
  const path = url.slice(scope.length).replace(/[?#].*/, "") || "index.html";
  if (method === "GET" && url.startsWith(scope) && (isImmutable(path) || BUILD.files.includes(path)))
    event.respondWith(answer(event.request, path).then(isolated));
});

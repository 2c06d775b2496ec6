/** The first page gets the network to itself for this long. */
const HEAD_START_MILLISECONDS = 500;

/** Has the browser keep the whole app. Where it will not, on plain HTTP or in some frames, the app works online. */
export function keepForOffline(): void {
  const register = async () => navigator.serviceWorker.register("./offline.js");
  addEventListener("load", () => setTimeout(() => register().catch(() => {}), HEAD_START_MILLISECONDS));
}

import { create } from "zustand";

/** The first page gets the network to itself for this long. */
const HEAD_START_MILLISECONDS = 1500;

export const useOfflineCopy = create<"unavailable" | "fetching" | "ready" | "failed">(() => "unavailable");

async function register(): Promise<void> {
  const { active, installing, waiting } = await navigator.serviceWorker.register("./offline.js");
  const worker = active ?? waiting ?? installing;
  if (!worker) return;
  // A worker becomes active only once it holds every file.
  const report = () =>
    useOfflineCopy.setState(
      active || worker.state === "activated" ? "ready" : worker.state === "redundant" ? "failed" : "fetching",
    );
  worker.addEventListener("statechange", report);
  report();
}

/** Has the browser keep the whole app. Where it will not, on plain HTTP or in some frames, the app works online. */
export function keepForOffline(): void {
  try {
    useOfflineCopy.setState(navigator.serviceWorker.controller ? "ready" : "fetching");
  } catch {
    return;
  }
  const giveUp = () => useOfflineCopy.setState((state) => (state === "ready" ? state : "unavailable"));
  addEventListener("load", () => setTimeout(() => register().catch(giveUp), HEAD_START_MILLISECONDS));
}

/** In bytes. A browser tab that asks for much more is liable to be killed. */
export const BROWSER_MEMORY_LIMIT = 1.5e9;

const MOST_THREADS = 16;

export const availableCores = (): number => Math.min(MOST_THREADS, navigator.hardwareConcurrency || 2);

/** Threads can share one solve only in a page that is cross-origin isolated. */
export const availableThreads = (): number => (crossOriginIsolated ? availableCores() : 1);

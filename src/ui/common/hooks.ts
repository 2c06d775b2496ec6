import { useCallback, useEffect, useLayoutEffect, useRef, useState, type RefObject } from "react";

/** Whether an element is within `margin` pixels of the viewport. */
export function useOnScreen(ref: RefObject<Element | null>, margin = 0): boolean {
  const [onScreen, setOnScreen] = useState(false);
  useEffect(() => {
    const observer = new IntersectionObserver((entries) => setOnScreen(entries[entries.length - 1].isIntersecting), {
      rootMargin: `${margin}px`,
    });
    if (ref.current) observer.observe(ref.current);
    return () => observer.disconnect();
  }, [ref, margin]);
  return onScreen;
}

export function useSize(ref: RefObject<Element | null>): { width: number; height: number } {
  const [size, setSize] = useState({ width: 0, height: 0 });
  useEffect(() => {
    const observer = new ResizeObserver(([{ contentRect }]) =>
      setSize({ width: Math.floor(contentRect.width), height: Math.floor(contentRect.height) }),
    );
    if (ref.current) observer.observe(ref.current);
    return () => observer.disconnect();
  }, [ref]);
  return size;
}

/** What `load` resolves to, once it has. A failure goes to the nearest error boundary. */
export function useLoaded<T>(load: () => Promise<T>): T | undefined {
  const [state, setState] = useState<{ load?: unknown; value?: T; error?: Error }>({});
  useEffect(() => {
    let wanted = true;
    load().then(
      (value) => wanted && setState({ load, value }),
      (error: Error) => wanted && setState({ load, error }),
    );
    return () => void (wanted = false);
  }, [load]);
  if (state.error) throw state.error;
  return state.load === load ? state.value : undefined;
}

/** Whether `state` has been defined and unchanged for this long. */
export function useLasting(state: unknown, milliseconds: number): boolean {
  const [lasted, setLasted] = useState<unknown>();
  useEffect(() => {
    if (state === undefined) return;
    const timer = setTimeout(() => setLasted(state), milliseconds);
    return () => {
      clearTimeout(timer);
      setLasted(undefined);
    };
  }, [state, milliseconds]);
  return state !== undefined && lasted === state;
}

/** A function that never changes, and calls the latest `handler`. */
export function useLatest<Args extends unknown[], Result>(
  handler: (...args: Args) => Result,
): (...args: Args) => Result {
  const latest = useRef(handler);
  useLayoutEffect(() => void (latest.current = handler));
  return useCallback((...args) => latest.current(...args), []);
}

export function useTitle(title?: string): void {
  useEffect(() => void (document.title = title ? `${title} · PinT Lab` : "PinT Lab"), [title]);
}

/** Long work that the reader starts and can cancel. Leaving the page cancels it too. */
export function useTask() {
  const [abort, setAbort] = useState<AbortController>();
  const [error, setError] = useState<string>();
  useEffect(() => () => abort?.abort(), [abort]);
  async function start(work: (signal: AbortSignal) => Promise<void>) {
    const controller = new AbortController();
    setAbort(controller);
    setError(undefined);
    await work(controller.signal).catch((failure: Error) => setError(failure.message));
    setAbort((current) => (current === controller ? undefined : current));
  }
  return { running: abort !== undefined, error, start, cancel: () => setAbort(undefined) };
}

import { useEffect, useState } from "react";

interface Filters {
  search: string;
  topic?: string;
}

/** Each entry of the browser's history has a place of its own, so Back returns to it and a link starts afresh. */
function storageKey(): string {
  if (!history.state?.gallery) history.replaceState({ ...history.state, gallery: Math.random() }, "");
  return `pintlab-gallery-${history.state.gallery}`;
}

function recall(): { key?: string; filters: Filters; scroll: number } {
  const top = { filters: { search: "" }, scroll: 0 };
  try {
    const key = storageKey();
    return { ...top, ...JSON.parse(sessionStorage.getItem(key) ?? "{}"), key };
  } catch {
    // Storage is forbidden, or the history is being written too often.
    return top;
  }
}

/** The gallery's filters, which with the scroll position survive Back, Forward and a reload. */
export function usePlace() {
  const [place] = useState(recall);
  const [filters, setFilters] = useState(place.filters);

  useEffect(() => {
    // The app scrolls each new page to its top, in an effect that runs after this one.
    queueMicrotask(() => scrollTo(0, place.scroll));
  }, [place]);

  useEffect(() => {
    const { hash } = location;
    const remember = () => {
      try {
        if (place.key && location.hash === hash)
          sessionStorage.setItem(place.key, JSON.stringify({ filters, scroll: scrollY }));
      } catch {
        // Back then starts from the top.
      }
    };
    if (filters !== place.filters) remember();
    const listening = new AbortController();
    // A click can leave the page before the last scroll has been reported.
    for (const event of ["scroll", "click"]) addEventListener(event, remember, { signal: listening.signal });
    return () => listening.abort();
  }, [place, filters]);

  return [filters, setFilters] as const;
}

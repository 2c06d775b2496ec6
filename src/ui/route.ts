import { create } from "zustand";

export interface Route {
  /** The segments of the path after `#/`. */
  path: string[];
  query: string;
}

function currentRoute(): Route {
  const [path, ...query] = location.hash.replace(/^#\/?/, "").split("?");
  return { path: path.split("/").filter(Boolean), query: query.join("?") };
}

/** Follows links and the back button. A page that writes its own address does not change this. */
export const useRoute = create<{ route: Route }>(() => ({ route: currentRoute() }));

addEventListener("hashchange", () => useRoute.setState({ route: currentRoute() }));

/** The place in the top bar where a page puts its own buttons. */
export const ACTIONS_ID = "page-actions";

import { Moon, Sun } from "lucide-react";
import { Suspense, lazy, useEffect } from "react";
import { quote, suggestion } from "../formats/errors";
import { Boundary } from "./common/Boundary";
import { ignoreSecondClicks } from "./doubleClicks";
import { FileDrop } from "./FileDrop";
import type { Entry } from "./gallery/chapter";
import { ENTRIES, Gallery } from "./gallery/Gallery";
import { ACTIONS_ID, useRoute, type Route } from "./route";
import { chooseTheme, useTheme } from "./theme";

const PaperPage = lazy(() => import("./notebook/PaperPage"));
const NotebookPage = lazy(() => import("./notebook/NotebookPage"));
const ScriptGate = lazy(async () => ({ default: (await import("./experiment/ScriptGate")).ScriptGate }));
const Course = lazy(() => import("./course/Course"));
const Library = lazy(() => import("./notebook/Library"));

const IDS = ENTRIES.map((entry) => entry.id);
const OWN_PROBLEM = ENTRIES.find((entry) => !entry.citation) as Entry;

function TopBar({ path: [section, name] }: Pick<Route, "path">) {
  const dark = useTheme((state) => state.theme === "dark");
  return (
    <header className="top-bar">
      <a className="brand" href="#/" aria-label="PinT Lab">
        <img src="./favicon.svg" alt="" width="22" height="22" />
        <span>PinT Lab</span>
      </a>
      <nav aria-label="Site">
        <a href="#/" aria-current={section === undefined ? "page" : undefined}>
          Papers
        </a>
        <a href="#/course" aria-current={section === "course" ? "page" : undefined}>
          Course
        </a>
        <a href="#/notebooks" aria-current={section === "notebooks" ? "page" : undefined}>
          Notebooks
        </a>
        <a
          href={`#/model/${OWN_PROBLEM.id}`}
          aria-label={OWN_PROBLEM.title}
          aria-current={name === OWN_PROBLEM.id ? "page" : undefined}
        >
          Your own<span className="wide-only"> problem</span>
        </a>
        <a href="#/model/workbench" aria-current={name === "workbench" ? "page" : undefined}>
          Workbench
        </a>
      </nav>
      <div id={ACTIONS_ID} className="page-actions" />
      <button
        className="icon-button"
        aria-label={dark ? "Switch to the light theme" : "Switch to the dark theme"}
        onClick={() => chooseTheme(dark ? "light" : "dark")}
      >
        {dark ? <Sun size={17} /> : <Moon size={17} />}
      </button>
    </header>
  );
}

function Page({ route }: { route: Route }) {
  const [section, name = ""] = route.path;
  if (section === undefined) return <Gallery />;
  if (section === "notebooks") return <Library />;
  if (section === "course" && !name) return <Course />;
  if (["notebook", "shared", "embed", "start", "course"].includes(section))
    return (
      <>
        <ScriptGate />
        <NotebookPage section={section} name={route.path.slice(1).join("/")} />
      </>
    );
  if (section !== "model")
    return <Gallery problem={`There is no page ${quote(route.path.join("/"))}. Pick a paper below.`} />;
  if (IDS.includes(name)) return <PaperPage key={name} id={name} route={route} />;
  return <Gallery problem={`There is no paper ${quote(name)}.${suggestion(name, IDS)} Pick one below.`} />;
}

export function App() {
  const route = useRoute((state) => state.route);
  const page = route.path.join("/");
  useEffect(() => void scrollTo(0, 0), [page]);
  useEffect(() => ignoreSecondClicks(), []);
  return (
    <>
      {route.path[0] !== "embed" && <TopBar path={route.path} />}
      <FileDrop />
      <main>
        <Boundary key={page}>
          <Suspense>
            <Page route={route} />
          </Suspense>
        </Boundary>
      </main>
    </>
  );
}

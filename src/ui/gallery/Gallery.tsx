import { ArrowRight, Search } from "lucide-react";
import { useRef } from "react";
import { useTitle } from "../common/hooks";
import { Notice } from "../common/Notice";
import { useOfflineCopy } from "../offline";
import { Card } from "./Card";
import { CHAPTERS } from "./catalogue.generated";
import { Comparison } from "./Comparison";
import { matches } from "./search";
import { usePlace } from "./usePlace";

export const ENTRIES = CHAPTERS.flatMap((chapter) => chapter.entries);
const TOPICS = [...new Set(ENTRIES.flatMap((entry) => entry.topics))];

const OFFLINE_TEXT = {
  fetching: "Saving a copy for offline use…",
  ready: "Ready for offline use",
  failed: "The offline copy is incomplete. Reload to try again.",
  unavailable: "No offline copy can be kept here",
};

export function Gallery({ problem }: { problem?: string }) {
  const [{ search, topic }, setFilters] = usePlace();
  const offlineCopy = useOfflineCopy();
  useTitle();
  const comparison = useRef<HTMLHeadingElement>(null);
  const shown = ENTRIES.filter((entry) => (!topic || entry.topics.includes(topic)) && matches(entry, search));
  const papers = shown.filter((entry) => entry.citation);
  const found = {
    title: `${shown.length} of ${ENTRIES.length}`,
    lead: "In the order of the chapters.",
    entries: shown,
  };
  const isWhole = shown.length === ENTRIES.length;
  const compare = () => {
    comparison.current?.focus({ preventScroll: true });
    comparison.current?.scrollIntoView();
  };
  return (
    <div className="gallery">
      {problem && <Notice>{problem}</Notice>}
      <header>
        <h1>Solve every time step at once.</h1>
        <p>
          Research papers on parallel-in-time solvers, running live in your browser. Drag a slider, watch the
          eigenvalues cluster and the residuals fall, then recompute the paper’s own tables.
        </p>
        <a className="button primary" href="#/start">
          Start here <ArrowRight size={16} />
        </a>
        <button onClick={compare} disabled={papers.length === 0}>
          Compare the methods
        </button>
        <span className="aside">The start takes ten minutes, from time stepping to the α-circulant.</span>
        <small className="offline-copy" data-state={offlineCopy} aria-live="polite">
          {OFFLINE_TEXT[offlineCopy]}
        </small>
      </header>
      <search className="filters">
        <label className="search">
          <Search size={16} />
          <input
            type="search"
            aria-label="Search the papers"
            placeholder="Equation, method or author"
            value={search}
            onChange={(event) => setFilters({ search: event.target.value, topic })}
          />
        </label>
        <div role="group" aria-label="Topic">
          {[undefined, ...TOPICS].map((name) => (
            <button
              key={name ?? ""}
              className="chip"
              aria-pressed={name === topic}
              onClick={() => setFilters({ search, topic: name === topic ? undefined : name })}
            >
              {name ?? "All"}
            </button>
          ))}
        </div>
      </search>
      {(isWhole ? CHAPTERS : shown.length ? [found] : []).map(({ title, lead, entries }, index) => (
        <section key={index} className="chapter">
          <header>
            <h2>
              {isWhole && <span>{index + 1}</span>} {title}
            </h2>
            <p>{lead}</p>
          </header>
          <ul className="cards">
            {entries.map((entry) => (
              <Card key={entry.id} {...entry} />
            ))}
          </ul>
        </section>
      ))}
      {shown.length === 0 && (
        <p className="empty" role="status">
          No paper matches. Try fewer words, or all topics.
        </p>
      )}
      {papers.length > 0 && <Comparison entries={papers} ref={comparison} />}
      <footer>
        PinT Lab is free software under the MIT licence, and computes everything on your own machine.{" "}
        <a href="./THIRD-PARTY-NOTICES.txt">Licences of what it contains</a>
      </footer>
    </div>
  );
}

import { ArrowRight, Search } from "lucide-react";
import { useState } from "react";
import type { Model } from "../../models/core/model";
import { MODELS } from "../../models/registry";
import { useTitle } from "../common/hooks";
import { Notice } from "../common/Notice";
import { Tex } from "../common/Tex";

const TOPICS = [...new Set(MODELS.flatMap((model) => model.topics))];

/** Lower case without accents, and with the Greek letter that people spell out. */
const searchable = (text: string) =>
  text.normalize("NFD").replace(/\p{M}/gu, "").replace(/α/g, "alpha").replace(/–/g, "-").toLowerCase();

function matches({ id, title, summary, topics, citation }: Model, search: string): boolean {
  const text = searchable([id, title, summary, ...topics, citation?.title, ...(citation?.authors ?? [])].join(" "));
  return searchable(search)
    .split(/\s+/)
    .every((word) => text.includes(word));
}

function Card({ model }: { model: Model }) {
  const surnames = model.citation?.authors.map((author) => author.split(" ").at(-1));
  return (
    <li className="card">
      <img src={`./thumbnails/${model.id}.svg`} alt="" width="320" height="120" loading="lazy" />
      <h2>
        <a href={`#/model/${model.id}`}>{model.title}</a>
      </h2>
      <p className="authors">{surnames?.join(", ") ?? "Your equation, or your matrices"}</p>
      <p className="equation">
        <Tex large>{model.equation}</Tex>
      </p>
      <p>{model.summary}</p>
      <p className="tags">
        {model.topics.map((topic) => (
          <span key={topic}>{topic}</span>
        ))}
      </p>
    </li>
  );
}

export function Gallery({ problem }: { problem?: string }) {
  const [search, setSearch] = useState("");
  const [topic, setTopic] = useState<string>();
  useTitle();
  const shown = MODELS.filter((model) => (!topic || model.topics.includes(topic)) && matches(model, search));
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
        <span className="aside">Ten minutes, from time stepping to the α-circulant.</span>
      </header>
      <search className="filters">
        <label className="search">
          <Search size={16} />
          <input
            type="search"
            aria-label="Search the papers"
            placeholder="Equation, method or author"
            value={search}
            onChange={(event) => setSearch(event.target.value)}
          />
        </label>
        <div role="group" aria-label="Topic">
          {[undefined, ...TOPICS].map((name) => (
            <button
              key={name ?? ""}
              className="chip"
              aria-pressed={name === topic}
              onClick={() => setTopic(name === topic ? undefined : name)}
            >
              {name ?? "All"}
            </button>
          ))}
        </div>
      </search>
      <ul className="cards">
        {shown.map((model) => (
          <Card key={model.id} model={model} />
        ))}
      </ul>
      {shown.length === 0 && (
        <p className="empty" role="status">
          No paper matches. Try fewer words, or all topics.
        </p>
      )}
    </div>
  );
}

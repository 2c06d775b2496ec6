import { useRef, useState } from "react";
import { useOnScreen } from "../common/hooks";
import type { Entry } from "./chapter";

export function Card({ id, title, summary, topics, citation, equationHtml }: Entry) {
  const surnames = citation?.authors.map((author) => author.split(" ").at(-1));
  // The browser's own lazy loading reaches several screens ahead, which is the whole gallery.
  const element = useRef<HTMLLIElement>(null);
  const isNear = useOnScreen(element, 300);
  const [seen, setSeen] = useState(false);
  if (isNear && !seen) setSeen(true);
  return (
    <li className="card" ref={element}>
      <img src={seen ? `./thumbnails/${id}.svg` : undefined} alt="" width="320" height="120" />
      <h3>
        <a href={`#/model/${id}`}>{title}</a>
      </h3>
      <p className="authors">{surnames?.join(", ") ?? "Your equation, or your matrices"}</p>
      <p className="equation" dangerouslySetInnerHTML={{ __html: equationHtml }} />
      <p>{summary}</p>
      <p className="tags">
        {topics.map((topic) => (
          <span key={topic}>{topic}</span>
        ))}
      </p>
    </li>
  );
}

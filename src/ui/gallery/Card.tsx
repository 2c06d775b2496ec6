import type { Entry } from "./chapter";

export function Card({ id, title, summary, topics, citation, equationHtml }: Entry) {
  const surnames = citation?.authors.map((author) => author.split(" ").at(-1));
  return (
    <li className="card">
      <img src={`./thumbnails/${id}.svg`} alt="" width="320" height="120" loading="lazy" />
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

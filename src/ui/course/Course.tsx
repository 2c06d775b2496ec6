import { ArrowRight } from "lucide-react";
import { LECTURES } from "../../notebook/course/lectures";
import { useTitle } from "../common/hooks";
import "./course.css";

export default function Course() {
  useTitle("Course");
  return (
    <article className="course">
      <header>
        <h1>A course in four lectures</h1>
        <p>
          Each is a notebook with live figures, and exercises whose answers are folded away. Press Present to give it as
          it is, Print for a handout, or Save a copy to make it your own. For a first look,{" "}
          <a href="#/start">Start here</a> takes ten minutes.
        </p>
      </header>
      <ol>
        {Object.entries(LECTURES).map(([name, { title, summary }], index) => (
          <li key={name}>
            <a href={`#/course/${name}`}>
              <span className="number" aria-hidden>
                {index + 1}
              </span>
              <h2>{title}</h2>
              <p>{summary}</p>
              <ArrowRight size={18} />
            </a>
          </li>
        ))}
      </ol>
    </article>
  );
}

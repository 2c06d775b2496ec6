import type { Ref } from "react";
import type { Outline } from "../../model/model";
import type { Entry } from "./chapter";

const COLUMNS: [keyof Outline, string][] = [
  ["equations", "Equations"],
  ["parallel", "What is parallel"],
  ["parameter", "Parameter"],
  ["proved", "What is proved"],
];

export function Comparison({ entries, ref }: { entries: Entry[]; ref: Ref<HTMLHeadingElement> }) {
  return (
    <section className="comparison">
      <h2 id="comparison" ref={ref} tabIndex={-1}>
        The methods side by side
      </h2>
      <table aria-labelledby="comparison">
        <thead>
          <tr>
            <th scope="col">Paper</th>
            {COLUMNS.map(([key, heading]) => (
              <th key={key} scope="col">
                {heading}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {entries.map(({ id, title, outline }) => (
            <tr key={id}>
              <th scope="row">
                <a href={`#/model/${id}`}>{title}</a>
              </th>
              {COLUMNS.map(([key, heading]) => (
                <td key={key} data-heading={heading}>
                  {outline?.[key]}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </section>
  );
}

import type { Model } from "../../model/model";
import { valueLabel, type Value } from "../../model/parameter";
import { judge, type Case, type Expectation, type Table } from "../../model/published";
import { Label } from "../common/Label";
import { NumberText } from "../common/NumberText";
import { Tex } from "../common/Tex";

/** What the entries of a table need to know. */
export interface Entries {
  model: Model;
  values: Map<Case, Record<string, number>>;
  doubts: Map<Case, string>;
  notes: string[];
  running: Case | undefined;
  refusal(item: Case): string | undefined;
  onOpen(item: Case): void;
}

const MARKS = { match: "✓", differs: "≠", miss: "✗" };
const MEANINGS = {
  match: "matches",
  differs: "differs from the printed value, and matches the independent one",
  miss: "misses",
};
/** Metrics that a table shows as a word, by their value. */
const WORDS: Record<string, string[]> = { singular: ["regular", "singular"], converged: ["no conv.", "converged"] };

/** The digits of a printed value, whose trailing zeros are not known. */
const digitsOf = (value: number) => Math.min(7, Math.max(2, value.toExponential().replace(/^-|\.|e.*/g, "").length));

function Entry({
  item,
  expectation,
  entries,
  noted,
}: {
  item: Case;
  expectation: Expectation;
  entries: Entries;
  noted: boolean;
}) {
  const { metric, printed, reference } = expectation;
  const target = printed ?? reference ?? NaN;
  const run = entries.values.get(item);
  const outcome = run && judge(expectation, item.status, run[metric]);
  const refusal = entries.refusal(item);
  const show = (value?: number, digits = digitsOf(target)) =>
    value === undefined ? "–" : (WORDS[metric]?.[value] ?? <NumberText {...{ value, digits }} />);
  const unchecked = item.status === "unchecked" && "Nobody has reproduced this printed value independently.";
  const doubt = run && entries.doubts.get(item);
  const title = [outcome && `The recomputed value ${MEANINGS[outcome]}.`, doubt, refusal, item.note, unchecked]
    .filter(Boolean)
    .join(" ");
  return (
    <button className="entry" data-outcome={outcome} title={title || undefined} onClick={() => entries.onOpen(item)}>
      <span className="printed">
        {show(target)}
        {noted && item.note && <sup className="note">[{entries.notes.indexOf(item.note) + 1}]</sup>}
      </span>
      <span className="recomputed">
        {outcome ? (
          <>
            {MARKS[outcome]} {show(run[metric], Math.max(3, digitsOf(target)))}
            {doubt && "†"}
          </>
        ) : entries.running === item ? (
          "running…"
        ) : refusal ? (
          "too large"
        ) : (
          "·"
        )}
      </span>
    </button>
  );
}

export function PrintedTable({
  table,
  grid,
  entries,
}: {
  table: Table;
  grid: (Case | undefined)[][];
  entries: Entries;
}) {
  const { model } = entries;
  /** Whether a row repeats the one above in its first keys, up to this one. */
  const repeats = (row: number, key: number) =>
    row > 0 && table.rows[row].slice(0, key + 1).every((value, k) => value === table.rows[row - 1][k]);
  return (
    <table className="printed-table">
      <thead>
        <tr>
          {table.rowKeys.map((key) => {
            const { symbol, label } = model.parameters[key];
            return (
              <th key={key} scope="col" rowSpan={2} title={label}>
                {symbol ? <Tex>{symbol}</Tex> : label}
              </th>
            );
          })}
          {[...new Set(table.groups.map((group) => group.label))].map((label) => (
            <th
              key={label}
              scope="colgroup"
              colSpan={table.groups.flatMap((group) => (group.label === label ? group.columns : [])).length}
            >
              <Label>{label}</Label>
            </th>
          ))}
        </tr>
        <tr>
          {table.groups.flatMap(({ columns }, g) =>
            columns.map(({ label, metric, independent }) => (
              <th key={`${g} ${label}`} scope="col" title={model.metrics[metric]?.meaning}>
                <Label>{independent ? `${label}*` : label}</Label>
              </th>
            )),
          )}
        </tr>
      </thead>
      <tbody>
        {grid.map((cells, r) => (
          <tr key={r} className={r > 0 && !repeats(r, 0) && table.rowKeys.length > 1 ? "new-block" : undefined}>
            {table.rowKeys.map((key, k) => (
              <th key={key} scope="row">
                <span className={repeats(r, k) ? "visually-hidden" : undefined}>
                  <Label>{valueLabel(model.parameters[key], table.rows[r][k] as Value)}</Label>
                </span>
              </th>
            ))}
            {table.groups.flatMap(({ columns }, g) =>
              columns.map((_, c) => {
                const [item, expectation] = [cells[g], cells[g]?.expect[c]];
                return (
                  <td key={`${g} ${c}`}>
                    {item && expectation && (
                      <Entry {...{ item, expectation, entries }} noted={item.expect.find(Boolean) === expectation} />
                    )}
                  </td>
                );
              }),
            )}
          </tr>
        ))}
      </tbody>
    </table>
  );
}

export function CheckList({ cases, entries }: { cases: Case[]; entries: Entries }) {
  const { model } = entries;
  const changes = ({ params }: Case) =>
    Object.entries(params).filter(([key, value]) => value !== model.parameters[key].default);
  return (
    <table className="printed-table checks">
      <thead>
        <tr>
          <th scope="col">Run</th>
          <th scope="col">Independent value, and recomputed</th>
        </tr>
      </thead>
      <tbody>
        {cases.map((item, i) => (
          <tr key={i} className="new-block">
            <th scope="row">
              {item.task === "solve" ? "Solve" : "Spectrum"}
              {item.source !== "Independent" && ` (${item.source})`}
              <small>
                {changes(item)
                  .map(([key, value]) => `${key}=${value}`)
                  .join(", ") || "the defaults"}
              </small>
            </th>
            <td>
              {item.expect.map(
                (expectation) =>
                  expectation && (
                    <div key={expectation.metric}>
                      <small>{expectation.metric}</small>
                      <Entry {...{ item, expectation, entries }} noted={false} />
                    </div>
                  ),
              )}
            </td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}

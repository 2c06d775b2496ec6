import { useMemo } from "react";
import { BROWSER_MEMORY_LIMIT } from "../../../workers/limits";
import { fileStem } from "../../figures/export/options";
import { TABLE_WRITERS, entryLabel, hasDagger, stubWidth, type PrintTable } from "../../figures/export/table";
import { plainLabel } from "../../formats/text";
import type { TablePlan } from "../../model/composition";
import type { Varied } from "../../model/model";
import { modelOf } from "../../models/registry";
import type { TableCell } from "../../notebook/document";
import { tableSchema } from "../../notebook/figure/schema";
import { composeTable, planTable } from "../../notebook/figure/table";
import { sweepMetrics } from "../../notebook/sweep";
import { download } from "../common/download";
import { useLatest } from "../common/hooks";
import { Label } from "../common/Label";
import { Notice } from "../common/Notice";
import { Check, Select } from "../common/Select";
import { ParameterControls } from "../experiment/Controls";
import { useCellActions } from "../notebook/context";
import { TextField, VALUES_HINT, VariedField, attempt, suggestedValues, variableParameters } from "./fields";
import { Frame, whenSettled } from "./Frame";
import { useOutcomes } from "./useOutcomes";

const FILES = { tex: "LaTeX", md: "Markdown", csv: "CSV" };

const keysOf = ({ key }: Varied) => key.split(",");

function TableForm({ cell }: { cell: TableCell }) {
  const model = modelOf(cell);
  const { settings, rows, columns, metrics } = cell;
  const { onChange, onSet, onDrag } = useCellActions<TableCell>(cell.id);
  const propose = (change: Partial<TablePlan>) => {
    planTable(model, settings, { ...cell, ...change }, Infinity);
    onChange(change);
  };
  const rowKeys = rows.flatMap(keysOf);
  const taken = [...rowKeys, columns?.key];
  const setRow = (k: number, ...varied: Varied[]) => ({ rows: rows.toSpliced(k, 1, ...varied) });
  const toggle = (name: string, on: boolean) => {
    const after = metrics.indexOf(name.replace("order:", "")) + 1 || metrics.length;
    onChange({
      metrics: on
        ? metrics.toSpliced(after, 0, name)
        : metrics.filter((other) => other !== name && other !== `order:${name}`),
    });
  };
  return (
    <div className="controls" role="group" aria-label="Table editor">
      {[...rows, undefined].map((row, k) => {
        const [key = "", ...tied] = row ? keysOf(row) : [];
        const free = (own?: string) =>
          variableParameters(
            model,
            taken.filter((other) => other !== own),
          );
        return (
          <div key={k} className="rows">
            <Select
              label={k ? "And by" : "Rows"}
              options={{ ...(k > 0 && { "": "Nothing else" }), ...free(key) }}
              value={key}
              onChange={(next) =>
                onChange(next ? setRow(k, { key: next, values: suggestedValues(model, next, settings) }) : setRow(k))
              }
            />
            {row && (
              <>
                <Select
                  label="Tied to"
                  options={{ "": "Nothing", ...free(tied[0]) }}
                  value={tied[0] ?? ""}
                  onChange={(next) =>
                    onChange(
                      setRow(k, {
                        key: next ? `${key},${next}` : key,
                        values: row.values.includes("(") && !next ? suggestedValues(model, key, settings) : row.values,
                      }),
                    )
                  }
                />
                <TextField
                  label="Values"
                  name={`Values of ${row.key}`}
                  hint={tied.length > 0 ? "16,32 for both, or pairs such as (16,8),(64,16)" : VALUES_HINT}
                  text={row.values}
                  onCommit={(values) => propose(setRow(k, { ...row, values }))}
                />
              </>
            )}
          </div>
        );
      })}
      <VariedField
        {...{ model, settings }}
        label="Columns"
        varied={columns}
        taken={rowKeys}
        onChange={(varied) => onChange({ columns: varied })}
      />
      <div role="group" aria-label="Metrics">
        {Object.entries(sweepMetrics(model)).map(([key, label]) => (
          <div key={key} className="checks">
            <Check label={plainLabel(label)} checked={metrics.includes(key)} onChange={(on) => toggle(key, on)} />
            {metrics.includes(key) && (
              <Check
                label="with its order"
                checked={metrics.includes(`order:${key}`)}
                onChange={(on) => toggle(`order:${key}`, on)}
              />
            )}
          </div>
        ))}
      </div>
      <details>
        <summary>Fixed parameters</summary>
        <ParameterControls
          {...{ model, settings, onSet, onDrag }}
          names={Object.keys(model.parameters).filter((key) => !taken.includes(key))}
        />
      </details>
    </div>
  );
}

const Printed = ({ table }: { table: PrintTable }) => (
  <div className="booktabs" role="group" aria-label="Results" tabIndex={0}>
    <table>
      <thead>
        {table.groups && (
          <tr>
            <td colSpan={stubWidth(table)} />
            {table.groups.map(({ title, span }, k) => (
              <th key={k} colSpan={span} scope="colgroup">
                <Label>{title}</Label>
              </th>
            ))}
          </tr>
        )}
        <tr>
          {table.header.map((head, k) => (
            <th key={k} scope="col">
              <Label>{head}</Label>
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {table.rows.map((row, i) => (
          <tr key={i}>
            {row.map((entry, k) => (
              <td key={k}>
                <Label>{entryLabel(entry)}</Label>
                {hasDagger(entry) && <sup className="dagger">†</sup>}
              </td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
    {table.warnings?.slice(0, 6).map((warning) => (
      <p key={warning}>
        † <Label>{warning}</Label>
      </p>
    ))}
  </div>
);

function Table({ cell, active }: { cell: TableCell; active: boolean }) {
  const { plan, requests, fault } = useMemo(() => {
    const { value: plan, fault } = attempt(() => planTable(modelOf(cell), cell.settings, cell, BROWSER_MEMORY_LIMIT));
    return { plan, requests: plan?.requests.flat(2) ?? [], fault };
  }, [cell]);
  const runs = useOutcomes(cell, requests, active);
  const table = useMemo(() => plan && composeTable(plan, runs.outcomes), [plan, runs.outcomes]);
  const latest = useLatest(() => ({ ...runs, table }));
  async function save(extension: keyof typeof FILES) {
    const { table, caveat } = await whenSettled(latest);
    if (!table) return;
    const notes = [...(caveat ? [caveat.text] : []), ...(table.notes ?? [])];
    download(
      `${fileStem(cell.model, "table", caveat?.kind ?? "")}.${extension}`,
      new Blob([TABLE_WRITERS[extension]({ ...table, notes })]),
    );
  }
  const tools = (Object.keys(FILES) as (keyof typeof FILES)[]).map((extension) => (
    <button key={extension} className="quiet" disabled={!table} onClick={() => save(extension)}>
      {FILES[extension]}
    </button>
  ));
  return (
    <div className="sweep composed">
      <TableForm cell={cell} />
      <Frame {...{ runs, tools }} id={cell.id} title="Table" settings={cell.settings} problem={fault}>
        {table && <Printed table={table} />}
      </Frame>
    </div>
  );
}

/** A cell from an address has not been through the notebook's reader. */
export default function TableView(props: { cell: TableCell; active: boolean }) {
  const [issue] = tableSchema.safeParse(props.cell).error?.issues ?? [];
  return issue ? (
    <Notice>This table cannot be used: its field {issue.path.join(".")} is missing or not valid.</Notice>
  ) : (
    <Table {...props} />
  );
}

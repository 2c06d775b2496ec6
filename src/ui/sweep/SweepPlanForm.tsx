import { useState } from "react";
import type { Model, SweepPlan, Varied } from "../../model/model";
import { isData, isNumeric, isText } from "../../model/parameter";
import type { SweepCell } from "../../notebook/document";
import { rangeWarning, sweepGrid, sweepMetrics, usualValues } from "../../notebook/sweep";
import { Check, Select } from "../common/Select";
import { ValueBox } from "../experiment/ValueBox";

interface Props {
  model: Model;
  cell: SweepCell;
  onChange(change: Partial<SweepPlan>): void;
}

export function SweepPlanForm({ model, cell, onChange }: Props) {
  const [problem, setProblem] = useState<string>();
  const { metric, x, by } = cell;
  /** Only a plan that works is stored, so the last good one is never lost. */
  function propose(change: Partial<SweepPlan>): string | undefined {
    let fault: string | undefined;
    try {
      sweepGrid(model, { ...cell, ...change });
      onChange(change);
    } catch (error) {
      fault = (error as Error).message;
    }
    setProblem(fault);
    return fault;
  }
  const parameters = (allowed: (key: string) => boolean) =>
    Object.fromEntries(
      Object.keys(model.parameters)
        .filter(allowed)
        .map((key) => [key, `${model.parameters[key].label} (${key})`]),
    );
  const values = (label: string, varied: Varied, field: "x" | "by") => (
    <div className="choice values" title="A list such as 1,2,4, or a range from:to:count, with :log for equal ratios">
      <span>Values</span>
      <ValueBox
        label={label}
        text={varied.values}
        onCommit={(text) => propose({ [field]: { key: varied.key, values: text } })}
        onProblem={setProblem}
      />
    </div>
  );
  function choose(field: "x" | "by", key: string) {
    const { log, ...varied } = key ? usualValues(model, key, cell.settings, field === "x" ? 9 : 3) : { log: false };
    propose(field === "x" ? { x: varied as Varied, logX: log } : { by: key ? (varied as Varied) : undefined });
  }

  return (
    <>
      <Select label="Plot" options={sweepMetrics(model)} value={metric} onChange={(key) => propose({ metric: key })} />
      <Select
        label="Against"
        options={parameters((key) => isNumeric(model.parameters[key]) && key !== by?.key)}
        value={x.key}
        onChange={(key) => choose("x", key)}
      />
      {values("Values along the axis", x, "x")}
      <Select
        label="For each"
        options={{
          "": "Nothing else",
          ...parameters((key) => key !== x.key && !isData(model.parameters[key]) && !isText(model.parameters[key])),
        }}
        value={by?.key ?? ""}
        onChange={(key) => choose("by", key)}
      />
      {by && values("Values of the second parameter", by, "by")}
      {problem && (
        <p className="problem" role="alert">
          {problem}
        </p>
      )}
      {[x, by].map((varied) => {
        const warning = varied && rangeWarning(model, varied);
        return (
          warning && (
            <p key={varied.key} className="problem" role="status">
              {warning}
            </p>
          )
        );
      })}
      <div className="checks">
        <Check label="Log axis" checked={!!cell.logX} onChange={(logX) => onChange({ logX })} />
        <Check label="Log values" checked={!!cell.logY} onChange={(logY) => onChange({ logY })} />
        {by && <Check label="Heat map" checked={!!cell.heatMap} onChange={(heatMap) => onChange({ heatMap })} />}
      </div>
    </>
  );
}

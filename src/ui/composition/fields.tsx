// The editors' inputs. What is typed counts on Enter or on leaving the box, and only if it is valid.
import { useState } from "react";
import { exactText, parseNumber } from "../../formats/numberText";
import type { Model, Varied } from "../../model/model";
import { isChoice, isData, isNumeric, isText, type Params } from "../../model/parameter";
import { InputError, quote, resolveAuto } from "../../model/validation";
import { sliderStops } from "../../notebook/sliderStops";
import { rangeWarning, variedValues } from "../../notebook/sweep";
import { Select } from "../common/Select";
import { ValueBox } from "../experiment/ValueBox";

/** What `work` gives, or why it refuses. */
export function attempt<Result>(work: () => Result): { value?: Result; fault?: string } {
  try {
    return { value: work() };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { fault: error.message };
  }
}

export const faultOf = (work: () => void): string | undefined => attempt(work).fault;

interface FieldProps {
  label: string;
  /** Where the label alone does not tell it from another field. */
  name?: string;
  text: string | number | undefined;
  hint?: string;
  /** Throws an `InputError` to refuse the text. */
  onCommit(text: string): void;
}

export function TextField({ label, name = label, text = "", hint, onCommit }: FieldProps) {
  const [problem, setProblem] = useState<string>();
  return (
    <>
      <div className="choice values">
        <span>{label}</span>
        <ValueBox
          label={name}
          text={String(text)}
          title={hint}
          onCommit={(typed) => faultOf(() => onCommit(typed))}
          onProblem={setProblem}
        />
      </div>
      {problem && (
        <p className="problem" role="alert">
          {problem}
        </p>
      )}
    </>
  );
}

interface NumberProps extends Omit<FieldProps, "onCommit"> {
  limits?: { least: number; most: number };
  /** An empty box gives nothing. */
  onCommit(value: number | undefined): void;
}

export function NumberField({ limits, onCommit, ...field }: NumberProps) {
  const { least = -Infinity, most = Infinity } = limits ?? {};
  function commit(text: string) {
    const value = parseNumber(text);
    if (text.trim() && !(Number.isFinite(value) && value >= least && value <= most))
      throw new InputError(
        `${field.name ?? field.label} must be a number${limits ? ` from ${least} to ${most}` : ""}, but it is ${quote(text)}.`,
      );
    onCommit(text.trim() ? value : undefined);
  }
  return <TextField hint="Empty for automatic" {...field} onCommit={commit} />;
}

export const VALUES_HINT = "A list such as 1,2,4, or a range from:to:count, with :log for equal ratios";

/** The first options, or three values around the present one. */
export function suggestedValues(model: Model, key: string, settings: Params): string {
  const parameter = model.parameters[key];
  const params = resolveAuto(model, settings);
  if (isChoice(parameter))
    return parameter.options
      .slice(0, 3)
      .map(({ value }) => value)
      .join();
  if (!isNumeric(parameter)) return String(params[key]);
  const stops = sliderStops(parameter, params);
  const step = parameter.slider.scale === "log2" ? 2 : Math.max(1, Math.round(stops.length / 5));
  const here = Math.max(
    0,
    stops.findIndex((stop) => stop >= Number(params[key])),
  );
  const first = Math.max(0, Math.min(here - step, stops.length - 1 - 2 * step));
  return [...new Set(stops.filter((_, k) => k >= first && k <= first + 2 * step && (k - first) % step === 0))]
    .map(exactText)
    .join();
}

export const variableParameters = (model: Model, taken: (string | undefined)[] = []): Record<string, string> =>
  Object.fromEntries(
    Object.entries(model.parameters)
      .filter(([key, parameter]) => !isData(parameter) && !isText(parameter) && !taken.includes(key))
      .map(([key, { label }]) => [key, `${label} (${key})`]),
  );

interface VariedProps {
  label: string;
  model: Model;
  settings: Params;
  varied: Varied | undefined;
  /** The keys that vary elsewhere. */
  taken: (string | undefined)[];
  onChange(varied: Varied | undefined): void;
}

export function VariedField({ label, model, settings, varied, taken, onChange }: VariedProps) {
  const commit = (key: string, values: string) => {
    variedValues(model, { key, values });
    onChange({ key, values });
  };
  const warning = varied && !faultOf(() => variedValues(model, varied)) && rangeWarning(model, varied);
  return (
    <>
      <Select
        label={label}
        options={{ "": "Nothing", ...variableParameters(model, taken) }}
        value={varied?.key ?? ""}
        onChange={(key) => onChange(key ? { key, values: suggestedValues(model, key, settings) } : undefined)}
      />
      {varied && (
        <TextField
          label="Values"
          name={`Values of ${varied.key}`}
          hint={VALUES_HINT}
          text={varied.values}
          onCommit={(values) => commit(varied.key, values)}
        />
      )}
      {warning && (
        <p className="problem" role="status">
          {warning}
        </p>
      )}
    </>
  );
}

import { plainLabel } from "../../formats/text";
import type { AxisChoice, Panel } from "../../model/composition";
import type { Model, Varied } from "../../model/model";
import type { Params } from "../../model/parameter";
import { InputError, quote, readSettings } from "../../model/validation";
import { methodOptions } from "../../notebook/address";
import type { ComposedPanel } from "../../notebook/figure/compose";
import { viewsOf } from "../../notebook/figure/plan";
import { listItems } from "../../notebook/sweep";
import { Check, Select } from "../common/Select";
import { NumberField, TextField, VariedField } from "./fields";

interface Props {
  model: Model;
  /** Those that the panel starts from. */
  settings: Params;
  panel: Panel;
  isSweep: boolean;
  /** As it is drawn, once it is. */
  drawn: ComposedPanel | undefined;
  onChange(change: Partial<Panel>): void;
}

const LABEL_HINT = "Text, with TeX symbols such as \\alpha or $N_t$";
const byName = (names: string[]) => Object.fromEntries(names.map((name) => [name, name]));

function readOverrides(model: Model, text: string): Params | undefined {
  const pairs = listItems(text)
    .filter((item) => item.trim())
    .map((item) => {
      const [, key, value] = /^\s*([^=\s]+)\s*=(.*)$/s.exec(item) ?? [];
      if (!key) throw new InputError(`Write each setting as key = value, not as ${quote(item.trim())}.`);
      return [key, value];
    });
  const { settings, problems } = readSettings(model, Object.fromEntries(pairs), {});
  if (problems.length > 0) throw new InputError(problems[0].message);
  return pairs.length > 0 ? settings : undefined;
}

function Content({ model, panel, drawn, onChange }: Props) {
  const { figure = "", view = "", overlay = [] } = panel;
  const source = Object.hasOwn(model.figures, figure) ? model.figures[figure].source : undefined;
  const views = (source && viewsOf(model, figure)) ?? drawn?.offers?.views ?? {};
  const quantities = source === "solution" ? (drawn?.offers?.quantities ?? []) : [];
  const unset = {
    view: undefined,
    quantity: undefined,
    time: undefined,
    layers: undefined,
    also: undefined,
    x: undefined,
    y: undefined,
  };
  return (
    <>
      <Select
        label="Figure"
        options={Object.fromEntries(Object.entries(model.figures).map(([key, { title }]) => [key, title]))}
        value={figure}
        onChange={(key) => onChange({ ...unset, figure: key })}
      />
      {Object.keys(views).length > 1 && (
        <Select
          label="View"
          options={{ "": "As usual", ...views }}
          value={view}
          onChange={(key) => onChange({ view: key || undefined })}
        />
      )}
      {quantities.length > 1 && (
        <Select
          label="Quantity"
          options={byName(quantities)}
          value={panel.quantity ?? quantities[0]}
          onChange={(quantity) => onChange({ quantity })}
        />
      )}
      {(source === "solution" || source === "film") && (
        <NumberField
          label="Time"
          hint="The nearest is drawn. Empty for the last"
          text={panel.time}
          onCommit={(time) => onChange({ time })}
        />
      )}
      {(source === "spectrum" || source === "history") && (
        <details>
          <summary>Other methods</summary>
          <div className="checks">
            {methodOptions(model).map(({ value, label }) => (
              <Check
                key={value}
                label={plainLabel(label)}
                checked={overlay.includes(value)}
                onChange={(on) =>
                  onChange({ overlay: on ? [...overlay, value] : overlay.filter((other) => other !== value) })
                }
              />
            ))}
          </div>
        </details>
      )}
    </>
  );
}

/** What one panel shows. */
export function PanelForm(props: Props) {
  const { model, settings, panel, isSweep, onChange } = props;
  const { compare, across = [] } = panel;
  const [first, second] = across as (Varied | undefined)[];
  const setAcross = (...all: (Varied | undefined)[]) => onChange({ across: all.filter((varied) => !!varied) });
  return (
    <>
      {!isSweep && <Content {...props} />}
      <VariedField
        {...{ model, settings }}
        label="Curves for"
        varied={compare}
        taken={[first?.key, second?.key]}
        onChange={(varied) => onChange({ compare: varied })}
      />
      <VariedField
        {...{ model, settings }}
        label="Panels for"
        varied={first}
        taken={[compare?.key, second?.key]}
        onChange={(varied) => setAcross(varied, second)}
      />
      {first && (
        <VariedField
          {...{ model, settings }}
          label="And for"
          varied={second}
          taken={[compare?.key, first.key]}
          onChange={(varied) => setAcross(first, varied)}
        />
      )}
      <TextField
        label="With"
        name="Settings of this panel"
        hint="What differs in this panel, such as nt = 128, method = none"
        text={Object.entries(panel.settings ?? {})
          .map(([key, value]) => `${key} = ${value}`)
          .join(", ")}
        onCommit={(text) => onChange({ settings: readOverrides(model, text) })}
      />
    </>
  );
}

/** One panel's title, axes and legend. */
export function LabelsForm({ panel, drawn, onChange }: Pick<Props, "panel" | "drawn" | "onChange">) {
  const { names = {}, hide = [] } = panel;
  const axis = (name: "x" | "y") => {
    const choice = panel[name] ?? {};
    const shown = drawn?.chart?.[name];
    const set = (change: AxisChoice) => onChange({ [name]: { ...choice, ...change } });
    return (
      <>
        <TextField
          label={`${name} axis`}
          name={`Label of the ${name} axis`}
          hint={LABEL_HINT}
          text={choice.label ?? shown?.label}
          onCommit={(label) => set({ label: label || undefined })}
        />
        <div className="limits">
          <NumberField
            label="From"
            name={`Lower limit of ${name}`}
            text={choice.min}
            onCommit={(min) => set({ min })}
          />
          <NumberField label="to" name={`Upper limit of ${name}`} text={choice.max} onCommit={(max) => set({ max })} />
          {!drawn?.chart?.raster && (
            <Check label={`Log ${name}`} checked={choice.log ?? !!shown?.log} onChange={(log) => set({ log })} />
          )}
        </div>
      </>
    );
  };
  return (
    <>
      <TextField
        label="Title"
        name="Title of the panel"
        hint={LABEL_HINT}
        text={panel.title}
        onCommit={(title) => onChange({ title: title || undefined })}
      />
      {axis("x")}
      {axis("y")}
      {drawn?.offers?.names.map((name) => (
        <div key={name} className="entry">
          <input
            type="checkbox"
            aria-label={`Draw ${plainLabel(name)}`}
            checked={!hide.includes(name)}
            onChange={({ target }) =>
              onChange({ hide: target.checked ? hide.filter((other) => other !== name) : [...hide, name] })
            }
          />
          <TextField
            label=""
            name={`Name of ${plainLabel(name)}`}
            hint={LABEL_HINT}
            text={Object.hasOwn(names, name) ? names[name] : name}
            onCommit={(text) => onChange({ names: { ...names, [name]: text } })}
          />
        </div>
      ))}
    </>
  );
}

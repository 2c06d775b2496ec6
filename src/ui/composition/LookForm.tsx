import { FONT_SIZE_LIMITS, MOST_PANELS, SIZE_PRESETS, readLength } from "../../figures/composition/sheet";
import { LEGEND_PLACES, type Look } from "../../model/composition";
import { Check, Select } from "../common/Select";
import { NumberField, TextField } from "./fields";

const LENGTH_HINT = "Such as 120 mm, 8.4 cm, 3.5 in or 250 pt. Empty for automatic";
const LEGENDS = Object.fromEntries(
  LEGEND_PLACES.map((place) => [place, place[0].toUpperCase() + place.slice(1).replace("-", " ")]),
);
const PRESETS = { "": "Custom", ...Object.fromEntries(Object.keys(SIZE_PRESETS).map((name) => [name, name])) };

/** @param look With every choice made. */
export function LookForm({ look, onChange }: { look: Required<Look>; onChange(change: Look): void }) {
  const preset = Object.keys(SIZE_PRESETS).find((name) => SIZE_PRESETS[name].width === look.width) ?? "";
  const length = (label: string, key: "width" | "height") => (
    <TextField
      label={label}
      hint={LENGTH_HINT}
      text={`${+look[key].toFixed(2)} mm`}
      onCommit={(text) => onChange({ [key]: text.trim() ? readLength(label, text) : undefined })}
    />
  );
  const flag = (label: string, key: "sharedAxes" | "letters" | "monochrome") => (
    <Check label={label} checked={look[key]} onChange={(on) => onChange({ [key]: on })} />
  );
  return (
    <>
      <Select
        label="Made for"
        options={PRESETS}
        value={preset}
        onChange={(name) => name && onChange({ height: undefined, ...SIZE_PRESETS[name] })}
      />
      {length("Width", "width")}
      {length("Height", "height")}
      <NumberField
        label="Columns"
        text={look.columns}
        limits={{ least: 1, most: MOST_PANELS }}
        onCommit={(count) => onChange({ columns: count && Math.round(count) })}
      />
      <Select
        label="Font"
        options={{ sans: "Sans serif", serif: "Serif" }}
        value={look.font}
        onChange={(font) => onChange({ font: font as Look["font"] })}
      />
      <NumberField
        label="Size, pt"
        name="Font size"
        text={look.fontSize}
        limits={FONT_SIZE_LIMITS}
        onCommit={(fontSize) => onChange({ fontSize })}
      />
      <Select
        label="Legend"
        options={LEGENDS}
        value={look.legend}
        onChange={(legend) => onChange({ legend: legend as Look["legend"] })}
      />
      <div className="checks">
        {flag("Shared axes", "sharedAxes")}
        {flag("Letters", "letters")}
        {flag("Black and white", "monochrome")}
      </div>
    </>
  );
}

// Parameters and values in symbols, for legends, panel titles and the heads of tables.
import { headerOf } from "../../formats/dataset";
import { exactText } from "../../formats/numberText";
import { mathLabel } from "../../formats/texSymbols";
import type { Model } from "../../model/model";
import { isChoice, valueLabel, type Params, type Value } from "../../model/parameter";

export function symbolOf(model: Model, key: string): string {
  const { symbol, label } = model.parameters[key];
  return symbol ? mathLabel(symbol) : label;
}

/** Such as 0.01, 10⁻⁸ or 2.5×10⁻⁴, or an option's label. */
export function valueSymbol(model: Model, key: string, value: Value): string {
  if (typeof value === "string") return headerOf(value)?.name ?? valueLabel(model.parameters[key], value);
  const [digits, exponent] = exactText(Number.isInteger(value) ? value : Number(value.toPrecision(6))).split("e");
  return (exponent ? `${digits === "1" ? "" : `${digits}×`}10^{${exponent}}` : digits).replaceAll("-", "−");
}

/** Such as "α = 0.1, N_t = 64". An option speaks for itself. */
export const valuesName = (model: Model, values: Params): string =>
  Object.entries(values)
    .map(
      ([key, value]) =>
        (isChoice(model.parameters[key]) ? "" : `${symbolOf(model, key)} = `) + valueSymbol(model, key, value),
    )
    .join(", ");

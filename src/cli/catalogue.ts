import { valueText } from "../formats/numberText";
import { plainLabel } from "../formats/text";
import { isChoice, isNumeric, type Params } from "../model/parameter";
import { overview } from "../model/reports";
import { allowedText } from "../model/validation";
import { paperFiguresOf } from "../models/paperFigures";
import { MODELS, findModel } from "../models/registry";
import { formatTable, printJson } from "./output";

export const paramsText = (params: Partial<Params>): string =>
  Object.entries(params)
    .map(([key, value = ""]) => `${key}=${valueText(value)}`)
    .join(" ");

export function list({ json }: { json?: boolean }): void {
  if (json) return printJson(MODELS.map(overview));
  console.log(formatTable(MODELS.map((model) => [model.id, model.title, model.citation?.authors.join(", ") ?? ""])));
}

export async function describe(id: string, { json }: { json?: boolean }): Promise<void> {
  const model = findModel(id);
  const parameters = Object.entries(model.parameters).map(([key, parameter]) => ({
    key,
    default: parameter.default,
    symbol: parameter.symbol,
    meaning: parameter.label,
    allowed: allowedText(parameter),
    auto: parameter.auto?.rule,
    ...(isChoice(parameter)
      ? { options: [...parameter.options.map((option) => option.value), ...(parameter.auto ? ["auto"] : [])] }
      : isNumeric(parameter) && { valid: parameter.valid, slider: parameter.slider }),
  }));
  const metrics = Object.entries(model.metrics).map(([key, { meaning }]) => ({ key, meaning }));
  const presets = model.presets.map(({ name, description, params }) => ({ name, description, params }));
  const figures = Object.entries(model.figures).map(([key, { title }]) => ({ key, title }));
  const paperFigures = (await paperFiguresOf(id)).map(({ number, title, panels }) => ({
    number,
    title,
    computed: !!panels,
  }));
  if (json) return printJson({ ...overview(model), parameters, metrics, presets, figures, paperFigures });

  const sections = {
    Parameters: parameters.map((p) => [
      p.key,
      valueText(p.default),
      `${p.meaning}: ${p.allowed}${p.auto ? ` (${p.auto})` : ""}`,
    ]),
    Metrics: metrics.map(({ key, meaning }) => [key, meaning]),
    Presets: presets.map(({ name, params }) => [name, paramsText(params) || "the defaults"]),
    Figures: figures.map(({ key, title }) => [key, title]),
    ...(paperFigures.length > 0 && {
      "The paper’s figures": paperFigures.map(({ number, title, computed }) => [
        String(number),
        plainLabel(title) + (computed ? "" : " (a sketch)"),
      ]),
    }),
  };
  const credit = model.citation ? `\n${model.citation.authors.join(", ")}: ${model.citation.title}` : "";
  console.log(`${model.id}: ${model.title}${credit}\n\n${model.summary}`);
  for (const [heading, rows] of Object.entries(sections)) console.log(`\n${heading}\n${formatTable(rows, "  ")}`);
}

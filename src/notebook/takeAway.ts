// Files that hold the numbers of one run: its data, its fields and whatever else its model offers.
import type { Content } from "../figures/content";
import { csvPieces } from "../figures/export/csv";
import { fileStem } from "../figures/export/options";
import { fieldTable } from "../figures/field";
import { npyBytes } from "../formats/npy";
import { plainLabel } from "../formats/text";
import { dataParameters, reportedParams } from "../model/data";
import type { Model } from "../model/model";
import type { DataParameter, Params } from "../model/parameter";
import type { Field } from "../model/solution";
import type { Spectrum } from "../model/spectrum";
import type { Cell } from "./document";
import type { RunJob } from "./sweepRuns";

export interface Output {
  /** Relative, with forward slashes, and made of letters, digits, dots and hyphens only. */
  path: string;
  /** Text comes in pieces, since a table can be longer than any one string. */
  data: Iterable<string | Uint8Array> | Uint8Array;
  /** The figure whose data these are. */
  figure?: { title: string; content: Content; cell: Cell };
}

const dataFileName = (model: Model, key: string) => `${key}.${(model.parameters[key] as DataParameter).file.extension}`;
export const withFileNames = (model: Model, params: Params) =>
  reportedParams(params, (key) => dataFileName(model, key));

/** The user's data, as the clean files that `recompute.sh` reads. */
export function dataFiles(model: Model, settings: Params): Promise<Output[]> {
  const given = dataParameters(model).filter(([key]) => settings[key]);
  return Promise.all(
    given.map(async ([key, { file }]) => ({
      path: dataFileName(model, key),
      data: (await file.codec()).write(String(settings[key])),
    })),
  );
}

/** Each field as a NumPy array, and then the axes of the first. */
export function fieldFiles(fields: Field[]): Output[] {
  const axes = fields[0] ? [fields[0].time, ...fields[0].space] : [];
  // Unknowns u and U would share a name, on some file systems even if their case were kept.
  const stems = fields.map(({ name }) => fileStem(name));
  return [
    ...fields.map(({ time, space, values }, k) => ({
      path: `${stems[k]}${stems.indexOf(stems[k]) < k ? `_${k + 1}` : ""}.npy`,
      data: npyBytes(
        values,
        [time, ...space].map((axis) => axis.values.length),
      ),
    })),
    ...axes.map(({ label, values }, i) => ({
      path: `axis-${i}-${fileStem(plainLabel(label))}.npy`,
      data: npyBytes(values),
    })),
  ];
}

export const solutionTable = (fields: Field[]): Output[] =>
  fields.slice(0, 1).map((field) => ({ path: "solution.csv", data: csvPieces(fieldTable(field, fields)) }));

/** Ritz values have their residuals in a fourth column. */
export function eigenvalueFile({ values: { re, im, multiplicity }, residuals }: Spectrum): Output {
  const columns = [re, im, multiplicity, ...(residuals ? [residuals] : [])];
  const header = ["re", "im", "multiplicity", "residual"].slice(0, columns.length);
  const rows = Array.from(re, (_, k) => columns.map((column) => column[k]));
  return { path: "eigenvalues.csv", data: csvPieces({ header, rows }) };
}

export async function modelFiles(
  model: Model,
  params: Params,
  runJob: RunJob,
  names = model.files ?? [],
): Promise<Output[]> {
  const files = [];
  for (const task of names) {
    const result = await runJob({ model: model.id, task, params });
    if (result?.kind === "file") files.push({ path: task, data: result.pieces });
  }
  return files;
}

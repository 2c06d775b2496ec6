import { InputError, quote } from "../formats/errors";
import type { Part } from "../formats/arrays/part";
import type { Model } from "./model";
import { bytesText } from "../formats/numberText";
import { isData, type DataParameter, type Params } from "./parameter";
import { headerOf, isPacked } from "../formats/dataset";

export const dataParameters = (model: Model): [key: string, parameter: DataParameter][] =>
  Object.entries(model.parameters).filter((entry): entry is [string, DataParameter] => isData(entry[1]));

export function checkFileSize({ file }: DataParameter, name: string, size: number): void {
  if (size > file.largest) throw new InputError(`${name}: It is larger than the limit of ${bytesText(file.largest)}.`);
}

/** A file as a parameter's value. Throws an `InputError` that names the file. */
export async function readData(
  parameter: DataParameter,
  bytes: Uint8Array,
  name: string,
  part: Part = {},
): Promise<string> {
  checkFileSize(parameter, name, bytes.length);
  const codec = await parameter.file.codec();
  try {
    const value = codec.read(bytes, part.wanted ? `${name}:${part.wanted}` : name, {
      usual: parameter.file.usual,
      ...part,
    });
    const { kind = "", rows, columns } = headerOf(value) ?? {};
    if (parameter.file.kinds.includes(kind)) return value;
    throw new InputError(`It has ${rows} rows of ${columns}, but it must hold ${parameter.file.content}.`);
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${name}: ${error.message}`) : error;
  }
}

const FILE_NAME = /^(?!pintlab-data\.)[^\n\r]{0,300}\.[a-z][a-z0-9]{1,3}(?<!\d\.[de]\d+)$/i;

/** Lets a program give data as a file's bytes or text, as `{file, part}`, or as a list of numbers or of rows. */
export async function withDataRead(model: Model, input: Record<string, unknown>): Promise<Record<string, unknown>> {
  let read = input;
  for (const [key, parameter] of dataParameters(model)) {
    const { file: given = input[key], part } = Object(input[key]) as { file?: unknown; part?: unknown };
    if (!given) continue;
    if (typeof given === "string" && FILE_NAME.test(given))
      throw new InputError(
        `${key} was given the name ${quote(given)}, and needs the file itself. On the command line, write ${key}=@${given}.`,
      );
    const isList = Array.isArray(given) || given instanceof Float64Array;
    const text = isList ? Array.from(given, (row: unknown) => `${[row].flat().join(";")};`).join("\n") : given;
    const bytes = typeof text === "string" && !isPacked(text) ? new TextEncoder().encode(text) : text;
    // Rows that a program lists are a matrix as it stands, even where they could be triplets.
    const isSquare = isList && parameter.file.kinds.includes("matrix") && given.length === [given[0]].flat().length;
    const wanted = part ? String(part) : undefined;
    const value =
      bytes instanceof Uint8Array
        ? await readData(parameter, bytes, key, { wanted: wanted ?? (isSquare ? "dense" : undefined) })
        : given;
    read = { ...parameter.file.implies, ...read, [key]: value };
  }
  return read;
}

/** Parameters for a report: data appear as `@name`, the way that the command line takes a file. */
export function reportedParams(params: Params, nameOf = (key: string) => headerOf(params[key])?.name): Params {
  return Object.fromEntries(
    Object.entries(params).map(([key, value]) => [key, isPacked(value) ? `@${nameOf(key)}` : value]),
  );
}

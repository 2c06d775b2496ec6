import { readData } from "../src/model/data";
import type { DataParameter } from "../src/model/parameter";
import { findModel } from "../src/models/registry";

export async function readerApi(model: string, key: string, file: File): Promise<string> {
  const parameter = findModel(model).parameters[key] as DataParameter;
  return readData(parameter, new Uint8Array(await file.arrayBuffer()), file.name);
}

import type { Offer } from "../src/formats/arrays/part";
import { readData } from "../src/model/data";
import type { DataParameter } from "../src/model/parameter";
import { findModel } from "../src/models/registry";

/** A value, or else a problem or a question. With either may come the other parts of the file that would do. */
export interface Reading {
  value?: string;
  problem?: string;
  offer?: Offer;
}

export async function readerApi(model: string, key: string, file: File, wanted?: string): Promise<Reading> {
  const parameter = findModel(model).parameters[key] as DataParameter;
  const bytes = new Uint8Array(await file.arrayBuffer());
  let offer: Offer | undefined;
  try {
    const value = await readData(parameter, bytes, file.name, { wanted, offer: (made) => (offer = made) });
    return { value, offer };
  } catch (error) {
    return { offer, problem: offer && offer.meant === undefined ? undefined : (error as Error).message };
  }
}

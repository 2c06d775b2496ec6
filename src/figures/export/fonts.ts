// The fonts for print. They have Greek and the mathematical signs, and are fetched when first needed.
import sans from "dejavu-fonts-ttf/ttf/DejaVuSans.ttf?url";
import serif from "dejavu-fonts-ttf/ttf/DejaVuSerif.ttf?url";
import type { Look } from "../../model/composition";

export type Font = NonNullable<Look["font"]>;

/** The command line's build holds its files as data URLs, so this reaches no network there. */
export async function assetBytes(url: string): Promise<Uint8Array<ArrayBuffer>> {
  const response = await fetch(url);
  if (!response.ok) throw new Error("A part of PinT Lab could not be loaded.");
  return new Uint8Array(await response.arrayBuffer());
}

export const fontBytes = (font: Font) => assetBytes({ sans, serif }[font]);

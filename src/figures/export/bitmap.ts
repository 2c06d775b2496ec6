import { Resvg, initWasm } from "@resvg/resvg-wasm";
import wasm from "@resvg/resvg-wasm/index_bg.wasm?url";
import { InputError } from "../../formats/errors";
import type { Page } from "../composition/page";
import { assetBytes, fontBytes } from "./fonts";
import { annotatedPng } from "./png";
import { pageSvg } from "./svg";

const MOST_PIXELS = 1e8;

let started: Promise<void> | undefined;

/** @param scale Pixels of the PNG to one of 96 an inch. */
export async function pagePng(page: Page, scale: number, stamp: string): Promise<Uint8Array<ArrayBuffer>[]> {
  if (page.width * page.height * scale ** 2 > MOST_PIXELS)
    throw new InputError(
      `A PNG has at most ${MOST_PIXELS / 1e6} million pixels. Choose a lower resolution or a smaller size.`,
    );
  started ??= assetBytes(wasm).then(initWasm);
  started.catch(() => (started = undefined));
  const [fontBuffers] = await Promise.all([
    Promise.all([...new Set([page.look.font, "sans" as const])].map(fontBytes)),
    started,
  ]);
  const renderer = new Resvg(pageSvg(page), {
    dpi: 96,
    fitTo: { mode: "width", value: Math.round(page.width * scale) },
    background: page.style.background,
    font: { fontBuffers },
  });
  const image = renderer.render();
  try {
    return annotatedPng(image.asPng().slice(), stamp, 96 * scale);
  } finally {
    image.free();
    renderer.free();
  }
}

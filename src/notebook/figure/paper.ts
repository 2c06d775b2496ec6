import type { PaperFigure } from "../../model/composition";
import type { Model } from "../../model/model";
import { defaultsOf } from "../../model/validation";
import type { FigureCell } from "../document";

/** A paper's computed figure as a cell, which is then the reader's to edit. */
export function paperFigureCell(model: Model, figure: PaperFigure, quick: boolean): Omit<FigureCell, "id"> {
  const { number, title, note, look, settings, panels = [] } = figure;
  const small = quick ? figure.quick : undefined;
  return {
    kind: "figure",
    model: model.id,
    settings: { ...defaultsOf(model), ...settings, ...small?.settings },
    title: `Fig. ${number}${small ? ", quick size" : ""}: ${title}`,
    ...(note && { note }),
    panels: small?.panels ?? panels,
    ...(look && { look }),
  };
}

import type { PaperFigure } from "../model/composition";

const DECLARED = import.meta.glob<PaperFigure[]>("./*/paperFigures.ts", { import: "default" });

/** A paper's numbered figures, loaded on demand. */
export const paperFiguresOf = async (model: string): Promise<PaperFigure[]> =>
  (await DECLARED[`./${model}/paperFigures.ts`]?.()) ?? [];

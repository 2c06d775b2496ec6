export interface DataTarget {
  label: string;
  /** The name of the file that it holds. */
  holds?: string;
  take(file: File): void;
}

/** The file controls on the page. */
export const dataTargets = new Map<HTMLElement, DataTarget>();

/**
 * The controls that an event may be meant for: the one that it happened in, or else those of its cell, of the first
 * cell in sight that has any, or of the first. `certain` says that there is no need to ask.
 */
export function dataTargetsFor({ target }: Event): { targets: DataTarget[]; certain: boolean } {
  const controls = [...document.querySelectorAll<HTMLElement>("[data-parameter]")].filter(
    (control) => dataTargets.has(control) && control.closest(".cell")?.getClientRects().length,
  );
  const isHit = (element: Element) => target instanceof Node && element.contains(target);
  const isInView = (element: Element) => {
    const { top, bottom } = element.getBoundingClientRect();
    return bottom > 0 && top < innerHeight;
  };
  const cells = controls.flatMap((control) => control.closest(".cell") ?? []);
  const cell = cells.find(isHit) ?? cells.find(isInView) ?? cells[0];
  const hit = controls.find(isHit);
  const targets = (hit ? [hit] : controls.filter((control) => cell.contains(control))).flatMap(
    (control) => dataTargets.get(control) ?? [],
  );
  return { targets, certain: hit !== undefined || (targets.length === 1 && !targets[0].holds) };
}

export const pastedFile = (text: string): File => new File([text], "pasted text");

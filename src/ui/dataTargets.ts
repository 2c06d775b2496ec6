/** The file controls on the page, each with how it takes a file. */
export const dataTargets = new Map<HTMLElement, (file: File) => void>();

/** The control that an event happened in, or else the first one that can be seen, or else the first. */
export function dataTargetFor({ target }: Event): ((file: File) => void) | undefined {
  const elements = [...document.querySelectorAll<HTMLElement>("[data-parameter]")].filter((item) =>
    dataTargets.has(item),
  );
  const isInView = (element: HTMLElement) => {
    const { top, bottom } = element.getBoundingClientRect();
    return bottom > 0 && top < innerHeight;
  };
  return dataTargets.get(
    elements.find((item) => item.contains(target as Node)) ?? elements.find(isInView) ?? elements[0],
  );
}

export const pastedFile = (text: string): File => new File([text], "pasted text");

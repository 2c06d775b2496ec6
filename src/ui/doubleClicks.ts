/** A phone may count each tap as a first click. */
const DOUBLE_TAP = { milliseconds: 350, pixels: 24 };

/**
 * Makes a double click one action, whatever the first click has moved under the pointer. A button that is meant to be
 * pressed again and again says so with `data-repeats`. Returns how to stop.
 */
export function ignoreSecondClicks(): () => void {
  let last: { event: MouseEvent; repeats: boolean } | undefined;
  function onClick(event: MouseEvent) {
    // A key press, or a script, makes a click that counts none.
    if (event.detail === 0) return;
    const target = event.target as Element;
    const first = last;
    const isDoubleTap =
      first !== undefined &&
      matchMedia("(hover: none)").matches &&
      event.timeStamp - first.event.timeStamp < DOUBLE_TAP.milliseconds &&
      Math.hypot(event.clientX - first.event.clientX, event.clientY - first.event.clientY) < DOUBLE_TAP.pixels;
    const repeats = target.closest("[data-repeats]") !== null;
    if (event.detail === 1 && !isDoubleTap) last = { event, repeats };
    else if (!(repeats && first?.repeats) && target.closest("button, a, .file-button")) {
      event.preventDefault();
      event.stopImmediatePropagation();
    }
  }
  addEventListener("click", onClick, true);
  return () => removeEventListener("click", onClick, true);
}

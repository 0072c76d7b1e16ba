// Keeps the keyboard's place when a redraw takes away the control that had it.

/** @returns {() => void} To be called after the redraw. */
export function watchFocus() {
  const focused = document.activeElement;
  /** @type {Element[]} */
  const around = [];
  for (let outer = focused?.parentElement; outer; outer = outer.parentElement) around.push(outer);
  const byKeyboard = focused?.matches(":focus-visible") && !focused.closest("#grid");
  return () => {
    if (!byKeyboard || (focused?.isConnected && !focused.matches(":disabled"))) return;
    for (const outer of around.filter((element) => element.isConnected)) {
      const next = outer.querySelector("button:enabled, input");
      if (next instanceof HTMLElement) return next.focus();
    }
  };
}

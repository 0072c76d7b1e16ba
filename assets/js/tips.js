// The tip: plain text that follows the pointer over a chart, or stands beside the filter panel.

const tip = document.body.appendChild(document.createElement("div"));
tip.className = "tip";
tip.hidden = true;
/** @type {Element | null} An element with `data-tip` shows its label on hover and on focus. */
let tipped = null;

/** @param {string} text @param {(width: number) => [left: number, top: number]} place */
function show(text, place) {
  tip.textContent = text;
  tip.hidden = false;
  const { offsetWidth: width, offsetHeight: height } = tip;
  const [left, top] = place(width);
  tip.style.left = `${Math.max(4, Math.min(left, innerWidth - width - 4))}px`;
  tip.style.top = `${Math.max(4, Math.min(top, innerHeight - height - 4))}px`;
}

/** @param {string} text @param {{clientX: number, clientY: number}} pointer */
export function showTip(text, { clientX, clientY }) {
  show(text, () => [clientX + 12, clientY + 16]);
}

export function hideTip() {
  tip.hidden = true;
}

/** Beside the element's panel, where it hides no neighbour. @param {EventTarget | null} target */
function tipFor(target) {
  const element =
    target instanceof Element && target.isConnected ? target.closest("[data-tip]") : null;
  if (element) {
    const { left } = (element.closest("aside") ?? element).getBoundingClientRect();
    show(element.ariaLabel ?? "", (width) => [
      left - width - 6,
      element.getBoundingClientRect().top,
    ]);
  } else if (tipped) {
    hideTip();
  }
  tipped = element;
}

/** After a redraw, what the tip says may have changed. */
export function refreshTip() {
  tipFor(tipped);
}

addEventListener("pointerover", ({ target }) => tipFor(target));
addEventListener("focusin", ({ target }) => {
  if (target instanceof Element && target.matches(":focus-visible")) tipFor(target);
});

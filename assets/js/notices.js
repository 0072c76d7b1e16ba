// Short messages at the foot of the page, and the tip that follows the pointer over a chart.
import { byId } from "./dash.js";

let timer = 0;

/**
 * A problem stays until it is closed, or the next gesture works.
 * @param {string} message
 * @param {"done" | "problem"} kind
 */
export function notify(message, kind = "done") {
  const notice = document.createElement("div");
  notice.className = `notice ${kind}`;
  const close = document.createElement("button");
  close.className = "tool bi bi-x-lg";
  close.ariaLabel = "Close";
  close.onclick = clearNotice;
  notice.append(message, close);
  clearNotice();
  byId("notices").append(notice);
  if (kind === "done") timer = window.setTimeout(clearNotice, 4000);
}

export function clearNotice() {
  clearTimeout(timer);
  byId("notices").replaceChildren();
}

const tip = document.body.appendChild(document.createElement("div"));
tip.className = "tip";
tip.hidden = true;

/** @param {string} text @param {{clientX: number, clientY: number}} at */
export function showTip(text, { clientX, clientY }) {
  tip.textContent = text;
  tip.hidden = false;
  tip.style.left = `${Math.max(4, Math.min(clientX + 12, innerWidth - tip.offsetWidth - 4))}px`;
  tip.style.top = `${Math.min(clientY + 16, innerHeight - tip.offsetHeight - 4)}px`;
}

export function hideTip() {
  tip.hidden = true;
}

/** @type {Element | null} An element with `data-tip` shows its label on hover and on focus. */
let tipped = null;

/** @param {Element | null} element */
function tipFor(element) {
  if (element?.isConnected) {
    const { left, bottom } = element.getBoundingClientRect();
    const clientX = Math.min(left, element.closest("aside")?.getBoundingClientRect().left ?? left);
    showTip(element.ariaLabel ?? "", { clientX, clientY: bottom });
    // Beside the panel, where it hides no neighbour.
    if (element.closest("aside"))
      tip.style.left = `${Math.max(4, clientX - tip.offsetWidth - 6)}px`;
    tip.style.top = `${Math.max(4, Math.min(bottom - 30, innerHeight - tip.offsetHeight - 4))}px`;
  } else if (tipped) {
    hideTip();
  }
  tipped = element;
}

/** After a redraw, what the tip says may have changed. */
export function refreshTip() {
  tipFor(tipped);
}

addEventListener("pointerover", ({ target }) =>
  tipFor(target instanceof Element ? target.closest("[data-tip]") : null),
);
addEventListener("focusin", ({ target }) => {
  if (target instanceof Element && target.matches(":focus-visible"))
    tipFor(target.closest("[data-tip]"));
});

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

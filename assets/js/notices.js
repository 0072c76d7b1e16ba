// Short messages at the foot of the page.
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

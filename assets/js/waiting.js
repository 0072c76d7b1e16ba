// Requests that a warehouse may keep waiting: shows how they are getting on, and stops them.
import { h } from "./markup.js";

/** As in dashboard/tables/tickets.py. */
export const [WAIT, SUPERSEDE, STOP] = [0, 1, 2];
const FIRST_LOOK = 800;
const LOOK_EVERY = 400;

/** @type {Map<string, {wish: number, since: number}>} */
const tickets = new Map();
const box = document.body.appendChild(document.createElement("div"));
const root = window.ReactDOM.createRoot(box);
let timer = 0;

/** Whether the table on the page is a warehouse's. */
export function isRemote() {
  return document.body.classList.contains("remote");
}

/** @returns {string} */
export function takeTicket() {
  const ticket = crypto.getRandomValues(new Uint32Array(4)).join("-");
  tickets.set(ticket, { wish: WAIT, since: Date.now() });
  timer ||= window.setTimeout(look, FIRST_LOOK);
  return ticket;
}

/** @param {string | null} ticket */
export function returnTicket(ticket) {
  if (ticket && tickets.delete(ticket) && !tickets.size) {
    clearTimeout(timer);
    timer = 0;
    root.render(null);
  }
}

/** The server is told at the next look, so a quick query just ends. @param {string | null} ticket @param {number} wish */
export function wishFor(ticket, wish) {
  const waiting = tickets.get(ticket ?? "");
  if (waiting) waiting.wish = Math.max(waiting.wish, wish);
}

async function look() {
  const own = timer;
  const wishes = Object.fromEntries([...tickets].map(([ticket, { wish }]) => [ticket, wish]));
  const queries = await fetch("_sheet/waiting", {
    method: "POST",
    headers: { "Content-Type": "application/json" },
    body: JSON.stringify({ wishes }),
    signal: AbortSignal.timeout(5000),
  })
    .then(async (response) => (await response.json()).answer)
    .catch(() => 0);
  if (timer !== own) return;
  timer = window.setTimeout(look, LOOK_EVERY);
  if (queries) root.render(progress(queries));
}

/** @param {number} queries */
function progress(queries) {
  const since = Math.min(...[...tickets.values()].map((waiting) => waiting.since));
  const onClick = () => tickets.forEach((_, ticket) => wishFor(ticket, STOP));
  return h(
    "div",
    { className: "notice waiting" },
    h("span", { role: "status" }, "Asking the warehouse…"),
    h(
      "span",
      { className: "quiet" },
      `query ${queries}, ${Math.round((Date.now() - since) / 1000)} s`,
    ),
    h("button", { type: "button", className: "tool outlined stop-waiting", onClick }, "Stop"),
  );
}

addEventListener("pagehide", () => {
  const wishes = Object.fromEntries([...tickets.keys()].map((ticket) => [ticket, STOP]));
  const body = new Blob([JSON.stringify({ wishes })], { type: "application/json" });
  if (tickets.size) navigator.sendBeacon("_sheet/waiting", body);
});

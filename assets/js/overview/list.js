// The list of groups may be thousands long, so the server draws only those near the scroll position.
import { setBusy } from "../busy.js";
import { byId, setProps } from "../dash.js";

/**
 * @typedef {object} List
 * @property {string} key Changes when the list is another one, and not just redrawn.
 * @property {number} rows
 * @property {number} rowHeight
 * @property {[number, number]} drawn
 * @property {number} labelWidth
 * @property {number} width
 * @property {number | null} follow A row to scroll to.
 * @property {[number, number] | null} covers The sheet's rows, if the list is in their order.
 */

const NEAR_THE_EDGE = 4;
/** @type {List | undefined} */
let list;
let request = 0;
let asking = false;
let followTimer = 0;
/** The row that the server last drew around. */
let askedAt = 0;

export function startList() {
  const scroller = byId("overview-scroll");
  scroller.addEventListener("scroll", askIfNeeded, { passive: true });
  let timer = 0;
  addEventListener("resize", () => {
    clearTimeout(timer);
    timer = window.setTimeout(ask, 100);
  });
  ask();
}

/** @param {{request: number}} drawing */
export function isLatest(drawing) {
  return drawing.request === request;
}

function firstShown() {
  return list ? Math.floor(byId("overview-scroll").scrollTop / list.rowHeight) : 0;
}

/** @param {number | null} follow */
function ask(follow = null) {
  [request, asking, askedAt] = [request + 1, true, firstShown()];
  const viewport = {
    window_width: innerWidth,
    height: byId("overview-scroll").offsetHeight,
    list_key: list?.key ?? "",
    first: askedAt,
    follow,
  };
  setBusy("overview", true);
  setProps("overview-viewport", { data: { request, viewport } });
}

function askIfNeeded() {
  if (!list || asking) return;
  const first = firstShown();
  const last = first + byId("overview-scroll").clientHeight / list.rowHeight;
  const [from, to] = list.drawn;
  const near = (from > 0 && first < from + NEAR_THE_EDGE) || (to < list.rows && last > to - NEAR_THE_EDGE);
  if (near) ask();
}

/** @param {List | undefined} next */
export function placeList(next) {
  const scroller = byId("overview-scroll");
  const before = list;
  const top = before ? scroller.scrollTop / before.rowHeight : 0;
  [list, asking] = [next, false];
  Object.assign(byId("overview-body").style, {
    height: next?.rows ? `${next.rows * next.rowHeight}px` : "",
    width: next ? `${next.width}px` : "",
  });
  Object.assign(byId("overview-canvas").style, {
    top: `${next ? next.drawn[0] * next.rowHeight : 0}px`,
    left: `${next?.labelWidth ?? 0}px`,
  });
  if (!next) return;
  if (next.follow !== null) scroller.scrollTop = next.follow * next.rowHeight;
  else if (next.key !== before?.key) scroller.scrollTop = 0;
  else if (next.rowHeight !== before.rowHeight) scroller.scrollTop = top * next.rowHeight;
  // The server must forget a place to follow, and one in a list that has gone.
  if (next.follow !== null || (askedAt > 0 && next.key !== before?.key)) ask();
  else askIfNeeded();
}

/** Keeps the group of the sheet's top row in sight. @param {number} row */
export function follow(row) {
  clearTimeout(followTimer);
  if (!list?.covers || row < list.covers[0] || row >= list.covers[1]) return;
  const group = byId("overview-groups").querySelector(".group[aria-current]");
  if (!(group instanceof HTMLElement)) {
    followTimer = window.setTimeout(() => ask(row), 200);
    return;
  }
  const scroller = byId("overview-scroll");
  const room = scroller.clientHeight - byId("overview-heading").offsetHeight - list.rowHeight;
  scroller.scrollTop = Math.min(group.offsetTop, Math.max(scroller.scrollTop, group.offsetTop - room));
}

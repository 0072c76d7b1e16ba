// The list of groups may be thousands long, so the server draws only those near the scroll position.
import { byId } from "../dash.js";
import { measures, redraw } from "../state.js";

/**
 * @typedef {object} List
 * @property {string} key Changes when the list is another one, and not just redrawn.
 * @property {number} rows
 * @property {number} rowHeight
 * @property {[number, number]} drawn
 * @property {number} labelWidth
 * @property {number} width
 * @property {number} summaries
 * @property {number | null} follow A row to scroll to.
 * @property {[number, number] | null} covers The sheet's rows, if the list is in their order.
 */

const NEAR_THE_EDGE = 4;
/** @type {List | undefined} */
let list;
let followTimer = 0;
/** @type {number | null} A row of the sheet whose group the next drawing should scroll to. */
let following = null;

export function startList() {
  const scroller = byId("overview-scroll");
  scroller.addEventListener("scroll", askIfNeeded, { passive: true });
  addEventListener("resize", redraw);
  measures.push(() => {
    const follow = following;
    following = null;
    // A list that is drawn whole looks the same wherever it is scrolled to.
    const first = list && list.drawn[1] - list.drawn[0] < list.rows ? firstShown() : 0;
    const size = { window_width: innerWidth, height: scroller.offsetHeight };
    return { ...size, list_key: first ? list?.key : "", first, follow };
  });
}

function firstShown() {
  return list ? Math.floor(byId("overview-scroll").scrollTop / list.rowHeight) : 0;
}

function askIfNeeded() {
  if (!list) return;
  const first = firstShown();
  const last = first + byId("overview-scroll").clientHeight / list.rowHeight;
  const [from, to] = list.drawn;
  const near =
    (from > 0 && first < from + NEAR_THE_EDGE) || (to < list.rows && last > to - NEAR_THE_EDGE);
  if (near) redraw();
}

/** @param {List | undefined} next @returns {boolean} Whether it is another list than before. */
export function placeList(next) {
  const scroller = byId("overview-scroll");
  const before = list;
  const top = before ? scroller.scrollTop / before.rowHeight : 0;
  list = next;
  Object.assign(byId("overview-body").style, {
    height: next?.rows ? `${next.rows * next.rowHeight}px` : "",
    width: next ? `${next.width}px` : "",
  });
  Object.assign(byId("overview-chart").style, {
    top: `${next ? next.drawn[0] * next.rowHeight : 0}px`,
    left: `${next?.labelWidth ?? 0}px`,
  });
  if (!next) return false;
  if (next.follow !== null) scroller.scrollTop = next.follow * next.rowHeight;
  else if (next.key !== before?.key) scroller.scrollTop = 0;
  else if (next.rowHeight !== before.rowHeight) scroller.scrollTop = top * next.rowHeight;
  if (before && next.summaries > before.summaries) scroller.scrollLeft = next.width;
  askIfNeeded();
  return next.key !== before?.key;
}

/** Keeps the group of the sheet's top row in sight. @param {number} row */
export function follow(row) {
  clearTimeout(followTimer);
  if (!list?.covers || row < list.covers[0] || row >= list.covers[1]) return;
  const group = byId("overview-groups").querySelector(".group[aria-current]");
  if (!(group instanceof HTMLElement)) {
    followTimer = window.setTimeout(() => {
      following = row;
      redraw();
    }, 200);
    return;
  }
  const scroller = byId("overview-scroll");
  const room = scroller.clientHeight - byId("overview-heading").offsetHeight - list.rowHeight;
  scroller.scrollTop = Math.min(
    group.offsetTop,
    Math.max(scroller.scrollTop, group.offsetTop - room),
  );
}

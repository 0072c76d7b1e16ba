// Shows the overview, and links it to the sheet.
import { define } from "../actions.js";
import { setBusy } from "../busy.js";
import { byId, whenPresent } from "../dash.js";
import { draw } from "../markup.js";
import { hideTip, showTip } from "../notices.js";
import { jumpTo, onScroll, visibleRows } from "../sheet/scrolling.js";
import { dispatch, isCurrent } from "../state.js";
import { follow, isLatest, placeList, startList } from "./list.js";
import { remember } from "./recent.js";
import { setWidth, startSplitter } from "./splitter.js";
import "./threshold.js";

/** @type {any} The answer that is waiting for its figure. */
let waiting = null;
/** @type {any} */
let graph = null;
/** @type {number | null} The first row of the bar under the pointer. */
let hovered = null;

export async function startOverview() {
  startList();
  startSplitter();
  onScroll((byHand) => {
    highlight();
    if (byHand) follow(visibleRows().first);
  });
  byId("overview-canvas").addEventListener("click", clickChart);
  graph = await whenPresent("#overview-chart .js-plotly-plot:has(.main-svg)");
  graph.on("plotly_afterplot", () => queueMicrotask(showWaiting));
  graph.on("plotly_hover", (/** @type {any} */ { points, event }) => {
    const [tip, start] = points[0].customdata;
    hovered = start;
    showTip(tip, event);
  });
  graph.on("plotly_unhover", unhover);
  showWaiting();
}

/** @param {any} drawing */
export function drawOverview(drawing) {
  waiting = drawing;
  // The first words need not wait for Plotly to load.
  queueMicrotask(graph ? showWaiting : () => show(drawing));
}

function showWaiting() {
  const drawn = graph.layout?.meta;
  if (!waiting || drawn?.revision !== waiting.revision || drawn.request !== waiting.request) return;
  show(waiting);
  if (isCurrent(waiting) && isLatest(waiting)) setBusy("overview", false);
  waiting = null;
}

/** @param {any} drawing */
function show(drawing) {
  unhover();
  setWidth(drawing.width);
  for (const part of ["tools", "heading", "groups", "status"]) {
    draw(byId(`overview-${part}`), drawing[part]);
  }
  placeList(drawing.list);
  highlight();
}

function unhover() {
  hovered = null;
  hideTip();
}

/** @returns {HTMLElement[]} */
function groups() {
  return [...byId("overview-groups").querySelectorAll(".group")].filter((g) => g instanceof HTMLElement);
}

function highlight() {
  const { first, last } = visibleRows();
  for (const group of groups()) {
    const seen = Number(group.dataset.start) <= last && Number(group.dataset.stop) > first;
    group.ariaCurrent = seen ? "true" : null;
  }
}

/** @param {MouseEvent} event */
function clickChart({ clientY }) {
  const group = groups().find((one) => one.getBoundingClientRect().bottom > clientY);
  if (hovered !== null && hovered !== Number(group?.dataset.start)) jumpTo(hovered);
  else /** @type {HTMLElement | undefined} */ (group?.querySelector(".group-jump"))?.click();
}

define("jump", ({ row, place }) => {
  jumpTo(row);
  remember(place);
});
define("searchGroups", ({ text }) => dispatch({ type: "search_groups", text }, { history: "replace" }));

// Shows the overview, and links it to the sheet.
import { define } from "../actions.js";
import { byId } from "../dash.js";
import { draw } from "../markup.js";
import { hovered, plot } from "../plots.js";
import { jumpTo } from "../sheet/rows.js";
import { onScroll, visibleRows } from "../sheet/scrolling.js";
import { panel } from "../state.js";
import { follow, placeList, startList } from "./list.js";
import { remember } from "./recent.js";
import { setWidth, startSplitter } from "./splitter.js";
import "./threshold.js";

export function startOverview() {
  startList();
  startSplitter();
  onScroll((byHand) => {
    highlight();
    if (byHand) follow(visibleRows().first);
  });
  // The second click of a double one would land on whatever the first has put there.
  byId("overview-groups").addEventListener(
    "click",
    (event) => event.detail > 1 && event.stopPropagation(),
    true,
  );
  byId("overview-chart").addEventListener("click", clickChart);
}

panel("overview", (drawing) => {
  if (!drawing) return;
  // Plotly measures the page, which is cheapest before anything else has changed.
  plot(byId("overview-chart"), drawing.figure);
  setWidth(drawing.width);
  for (const part of ["tools", "heading", "groups", "status"]) {
    draw(byId(`overview-${part}`), drawing[part]);
  }
  const another = placeList(drawing.list);
  highlight();
  // Once the sheet, too, has been drawn.
  if (another) queueMicrotask(() => follow(visibleRows().first));
});

/** @returns {HTMLElement[]} */
function groups() {
  return [...byId("overview-groups").querySelectorAll(".group")].filter(
    (g) => g instanceof HTMLElement,
  );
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
  if (hovered && hovered[1] !== Number(group?.dataset.start)) jumpTo(hovered[1]);
  else /** @type {HTMLElement | undefined} */ (group?.querySelector(".group-jump"))?.click();
}

define("jump", ({ row, place }) => {
  jumpTo(row);
  remember(place);
});

// Shows the filter panel.
import { byId } from "../dash.js";
import { draw } from "../markup.js";
import { plot } from "../plots.js";
import { panel } from "../state.js";
import "./brush.js";
import "./range-boxes.js";

/** @type {string | null | undefined} */
let topmost;

panel("filters", (drawing) => {
  if (!drawing) return;
  Object.assign(byId("filters"), { hidden: !drawing.width }).style.width = `${drawing.width}px`;
  if (!drawing.width) return;
  byId("scatter").hidden = !drawing.figure;
  if (drawing.figure) plot(byId("scatter-chart"), drawing.figure);
  draw(byId("scatter-tools"), drawing.scatter);
  draw(byId("filter-tools"), drawing.tools);
  draw(byId("widgets"), drawing.widgets);
  // A widget that has just been added is at the top.
  const first = byId("widgets").firstElementChild?.ariaLabel;
  if (first !== topmost) byId("widgets").scrollTop = 0;
  topmost = first;
});

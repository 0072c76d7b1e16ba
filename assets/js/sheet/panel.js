// Brings the grid into line with the view.
import { setBusy } from "../busy.js";
import { byId, whenPresent } from "../dash.js";
import { draw } from "../markup.js";
import { isCurrent, shown, takeMove } from "../state.js";
import { reveal, showColumns, startColumns } from "./columns.js";
import { findChanged } from "./find.js";
import { sheet } from "./grid.js";
import { replaceRows } from "./rows.js";
import { reportScroll, scrollTo, startScrolling } from "./scrolling.js";
import { clearSelection, startSelection } from "./selection.js";

let last = { order: "", content: "" };

const ready = (async () => {
  await whenPresent("#grid .ag-root");
  sheet.api = await window.dash_ag_grid.getApiAsync("grid");
  startColumns();
  startScrolling();
  startSelection();
})();

/** @returns {string[]} */
function summaries() {
  return (sheet.shown.view.overview?.aggregates ?? []).map((/** @type {object} */ one) => JSON.stringify(one));
}

/** @param {any} drawing */
export function drawSheet(drawing) {
  ready.then(() => {
    if (!isCurrent(drawing)) return;
    const before = summaries();
    Object.assign(sheet, { shown: shown(), rows: drawing.rows });
    draw(byId("sheet-tools"), drawing.tools);
    showColumns(drawing.columns, drawing.narrowest);
    reveal(last.content ? JSON.parse(summaries().find((one) => !before.includes(one)) ?? "{}").column : undefined);
    if (drawing.order !== last.order) clearSelection();
    const changed = drawing.content !== last.content;
    if (changed) replaceRows(drawing.blocks);
    const start = takeMove();
    if (start !== null) scrollTo(start);
    reportScroll();
    if (changed) findChanged();
    last = drawing;
    setBusy("sheet", false);
  });
}

// Brings the grid into line with the view.
import { setBusy } from "../busy.js";
import { byId } from "../dash.js";
import { gridWithId } from "../grids.js";
import { draw } from "../markup.js";
import { drawn, measures, onRowAdded, panel, shown, takeMove } from "../state.js";
import { reveal, scrollToFirstColumn, showColumns, startColumns } from "./columns.js";
import { focusNewRow, startEditing } from "./editing.js";
import { findChanged } from "./find.js";
import { sheet } from "./grid.js";
import { followColumns, replaceRows } from "./rows.js";
import { isSqueezed, reportScroll, scrollTo, shiftRows, startScrolling } from "./scrolling.js";
import { clearSelection, startSelection } from "./selection.js";

/** @type {any} */
let last = null;
/** @type {any} A drawing that came before the grid did. */
let early;

setBusy("grid", true);
gridWithId("grid").then((api) => {
  sheet.api = api;
  startColumns();
  startScrolling();
  startSelection();
  startEditing();
  api.addEventListener("virtualColumnsChanged", followColumns);
  onRowAdded.push(focusNewRow);
  if (early) drawSheet(early);
  setBusy("grid", false);
});

measures.push(() => ({ first_column: sheet.sent.first }));

panel("sheet", (drawing) => {
  if (shown().view.tab) return; // It catches up when its tab is shown again.
  if (sheet.api) drawSheet(drawing);
  else early = drawing ?? early;
});

/** @param {any} drawing */
function drawSheet(drawing) {
  const sameTable = sheet.shown.table === shown().table;
  sheet.shown = shown();
  const replaced = drawing && drawing.content !== drawn.rows;
  if (drawing) {
    drawing.columns ??= last.columns;
    if (replaced) sheet.sent = drawing.sent;
    [sheet.rows, sheet.allRows, sheet.version] = [drawing.rows, drawing.allRows, drawing.version];
    draw(byId("sheet-tools"), drawing.tools);
    draw(byId("sheet-rescue"), drawing.rescue);
    showColumns(drawing.columns, drawing.narrowest);
    if (!sameTable || String(drawing.grouped) !== String(last.grouped)) scrollToFirstColumn();
    else if (drawing.summarised.length > last.summarised.length) reveal(drawing.summarised.at(-1));
    else if (drawing.columns.length > last.columns.length) scrollToFirstColumn();
    if (drawing.order !== last?.order) clearSelection();
    if (replaced) replaceRows(drawing.blocks, Boolean(last?.rows && drawing.rows));
    [last, drawn.rows, drawn.columns] = [drawing, drawing.content, drawing.layout];
    followColumns();
  }
  const start = takeMove();
  if (start !== null) scrollTo(start);
  else if (drawing && !isSqueezed()) shiftRows(0);
  if (drawing || start !== null) reportScroll(start !== null);
  if (replaced) findChanged();
}

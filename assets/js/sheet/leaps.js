// Keys that leap. The grid's own lose the focus on rows that are not loaded yet.
import { sheet } from "./grid.js";
import { focusCell, isSqueezed, reportScroll, scrollTo, visibleRows } from "./scrolling.js";

/** @param {any} press @returns {boolean} Whether the key was one of these. */
export function leap({ event, column }) {
  const row = sheet.api.getFocusedCell().rowIndex;
  const { first, last } = visibleRows();
  const page = Math.max(1, last - first);
  const command = event.ctrlKey || event.metaKey;
  const by = command
    ? { Home: -sheet.rows, ArrowUp: -sheet.rows, End: sheet.rows, ArrowDown: sheet.rows }[event.key]
    : { PageUp: -page, PageDown: page }[event.key];
  if (by === undefined) return !event.shiftKey && step(event.key, row, column);
  scrollTo(first + by);
  reportScroll(true);
  focusCell(Math.max(0, Math.min(sheet.rows - 1, row + by)), column);
  return true;
}

/** The grid's own arrows move a squeezed sheet by several rows. @param {string} key @param {number} row @param {any} column */
function step(key, row, column) {
  const next = row + ({ ArrowUp: -1, ArrowDown: 1 }[key] ?? NaN);
  if (!isSqueezed() || !(next >= 0 && next < sheet.rows)) return false;
  const { first, last } = visibleRows();
  if (next < first) scrollTo(next);
  else if (next >= last) scrollTo(next + 1 - (last - first));
  reportScroll(true);
  focusCell(next, column);
  return true;
}

// Selected rows, and copying. The grid's own selection cannot span rows that are not loaded.
import { define } from "../actions.js";
import { setBusy } from "../busy.js";
import { copy } from "../clipboard.js";
import { byId } from "../dash.js";
import { draw } from "../markup.js";
import { item, openMenu } from "../menu.js";
import { notify } from "../notices.js";
import { ask } from "../server.js";
import { editItems, onEditKey } from "./editing.js";
import { columnWithId, ROW_NUMBERS, sheet, thousands } from "./grid.js";
import { leap } from "./leaps.js";

/** @typedef {[start: number, stop: number]} Span */

/** @type {Span[]} In order, and not touching. */
let spans = [];
/** Where Shift extends from, and what was selected before it did. */
let anchor = { row: 0, kept: /** @type {Span[]} */ ([]) };

/** @param {number} row */
export function isSelected(row) {
  return spans.some(([start, stop]) => start <= row && row < stop);
}

/** @param {Span[]} from @param {Span} taken @returns {Span[]} */
function without(from, [start, stop]) {
  /** @type {Span[]} */
  const parts = from.flatMap(([a, b]) => [
    [a, Math.min(b, start)],
    [Math.max(a, stop), b],
  ]);
  return parts.filter(([a, b]) => a < b);
}

/** @param {number} row */
function extendTo(row) {
  /** @type {Span} */
  const added = [Math.min(anchor.row, row), Math.max(anchor.row, row) + 1];
  select([...without(anchor.kept, added), added].sort((a, b) => a[0] - b[0]));
}

/** @param {Span[]} chosen */
function select(chosen) {
  const changed = spans.length || chosen.length;
  spans = chosen;
  if (changed) sheet.api.refreshCells();
  const rows = spans.reduce((sum, [start, stop]) => sum + stop - start, 0);
  const copying = (/** @type {string} */ label, /** @type {boolean} */ header) => [
    "button",
    { className: "tool", type: "button", act: { do: "copyRows", header } },
    label,
  ];
  const selection = [
    "Fragment",
    {},
    ["span", { className: "selected-count" }, `${thousands(rows)} selected`],
    copying("Copy", false),
    copying("Copy with header", true),
  ];
  const hint = [
    "span",
    { className: "clip" },
    "Click row numbers to select rows. Right-click for more.",
  ];
  draw(byId("sheet-status"), rows ? selection : hint);
}

export function clearSelection() {
  anchor = { row: 0, kept: [] };
  select([]);
}

export function startSelection() {
  sheet.api.addEventListener(
    "cellClicked",
    (/** @type {any} */ { rowIndex: row, column, event }) => {
      if (event.shiftKey) return extendTo(row);
      const adding = event.ctrlKey || event.metaKey;
      anchor = { row, kept: adding ? spans : [] };
      if (adding && isSelected(row)) select((anchor.kept = without(spans, [row, row + 1])));
      else if (adding || column.getId() === ROW_NUMBERS) extendTo(row);
      else select([]);
    },
  );
  sheet.api.setGridOption("preventDefaultOnContextMenu", true);
  sheet.api.addEventListener(
    "cellContextMenu",
    (/** @type {any} */ { rowIndex: row, column, event }) => {
      const name = columnWithId(column.getId())?.name;
      const rows = isSelected(row) ? {} : { only: [[row, row + 1]] };
      const words = isSelected(row) ? "Copy selected rows" : "Copy row";
      const choices = [
        name !== undefined && item("Copy cell", { do: "copyCell", row, name }, "clipboard"),
        item(words, { do: "copyRows", ...rows }, "clipboard"),
        item(`${words} with header`, { do: "copyRows", header: true, ...rows }, "clipboard-plus"),
        ...editItems(row, column.getId(), rows.only ?? spans),
      ];
      openMenu(choices, event.target);
    },
  );
  // Text that a cell cuts off is shown on hover.
  byId("grid").addEventListener("pointerover", ({ target: cell }) => {
    if (!(cell instanceof HTMLElement && cell.matches(".ag-cell"))) return;
    cell.title = cell.scrollWidth > cell.clientWidth ? (cell.textContent ?? "") : "";
  });
}

/** @param {any} press @returns {boolean} Whether the grid should leave the key alone. */
export function onCellKey({ event, node, column }) {
  if (event.type !== "keydown") return false;
  const row = node.rowIndex;
  const command = (event.ctrlKey || event.metaKey) && event.key.toLowerCase();
  const step = event.shiftKey && { ArrowDown: 1, ArrowUp: -1 }[event.key];
  if (step && !command) {
    if (!isSelected(row)) anchor = { row, kept: [] };
    extendTo(Math.max(0, Math.min(sheet.rows - 1, row + step)));
    return false;
  }
  if (command === "c") {
    const name = columnWithId(column.getId())?.name;
    copyCells(spans.length ? spans : [[row, row + 1]], spans.length ? undefined : name, false);
  } else if (command === "a") {
    select([[0, sheet.rows]]);
  } else if (event.key === " ") {
    anchor = { row, kept: [] };
    extendTo(row);
  } else if (event.key === "Escape") {
    select([]);
  } else if (leap({ event, column })) {
    if (event.shiftKey && !isSelected(row)) anchor = { row, kept: [] };
    if (event.shiftKey) extendTo(sheet.api.getFocusedCell().rowIndex);
  } else if (!onEditKey({ event, node, column })) {
    return false;
  }
  event.preventDefault();
  return true;
}

/** @param {Span[]} spans @param {string | undefined} column @param {boolean} header */
async function copyCells(spans, column, header) {
  setBusy("copy", true);
  try {
    const { text, html, rows } = await ask("copy", sheet.shown, { spans, column, header });
    const what =
      column !== undefined ? "the cell" : rows === 1 ? "1 row" : `${thousands(rows)} rows`;
    await copy({ "text/plain": text, "text/html": html }, `Copied ${what}.`);
  } catch (error) {
    notify(/** @type {Error} */ (error).message, "problem");
  }
  setBusy("copy", false);
}

define("copyCell", ({ row, name }) => copyCells([[row, row + 1]], name, false));
define("copyRows", ({ only, header = false }) => copyCells(only ?? spans, undefined, header));

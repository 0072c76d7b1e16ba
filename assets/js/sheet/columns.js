// The grid's columns, and what dragging or choosing them does to the view.
import { define, gesture } from "../actions.js";
import { setBusy } from "../busy.js";
import { DIVIDER, item, openMenu } from "../menu.js";
import { dispatch } from "../state.js";
import { isCurrentHit } from "./find.js";
import { columnWithId, ROW_NUMBERS, sheet, thousands } from "./grid.js";
import { Header, onHeaderKey, redrawHeaders } from "./header.js";
import { fetchProfiles } from "./profiles.js";
import { isLoading } from "./rows.js";
import { isSelected, onCellKey } from "./selection.js";

/** @typedef {import("./grid.js").Column} Column */

const REVEAL_AFTER = 150;
const ODD = "Not of this column’s type: kept as text, and counted as blank";
const tints = document.head.appendChild(document.createElement("style"));
let described = "";

const everyCell = {
  sortable: false,
  cellDataType: false,
  suppressKeyboardEvent: onCellKey,
};
const selected = (/** @type {any} */ { node }) => isSelected(node.rowIndex);

export function startColumns() {
  sheet.api.setGridOption("rowClassRules", { loading: isLoading });
  sheet.api.addEventListener("columnResized", (/** @type {any} */ { finished, source, column }) => {
    const resized = column && columnWithId(column.getId());
    if (!finished || !resized || !["uiColumnResized", "autosizeColumns"].includes(source)) return;
    dispatch({ type: "resize_column", column: resized.name, width: column.getActualWidth() });
  });
  // A drag may have moved, pinned or unpinned a column.
  sheet.api.addEventListener("dragStopped", saveArrangement);
  sheet.api.addEventListener("virtualColumnsChanged", fetchProfiles);
}

/**
 * Scrolls sideways to the column that a new summary has tinted. It waits until the summary has been
 * painted, by when the overview has also taken the room that it needs.
 * @param {string} name
 */
export async function reveal(name) {
  setBusy("reveal", true);
  await new Promise((resolve) => setTimeout(resolve, REVEAL_AFTER));
  const column = sheet.columns.find((one) => one.name === name && !one.hidden);
  if (column) sheet.api.ensureColumnVisible(column.id);
  setBusy("reveal", false);
}

export function scrollToFirstColumn() {
  const [first] = sheet.api.getDisplayedCenterColumns();
  if (first) sheet.api.ensureColumnVisible(first);
}

function saveArrangement() {
  /** @param {any[]} columns */
  const names = (columns) => columns.flatMap((column) => columnWithId(column.getId())?.name ?? []);
  const pinned = names(sheet.api.getDisplayedLeftColumns());
  const order = names([
    ...sheet.api.getDisplayedCenterColumns(),
    ...sheet.api.getDisplayedRightColumns(),
  ]);
  const before = sheet.columns.filter(({ hidden }) => !hidden);
  const was = [true, false].map((side) =>
    before.filter((c) => c.pinned === side).map((c) => c.name),
  );
  if (JSON.stringify(was) === JSON.stringify([pinned, order])) return;
  described = "";
  dispatch({ type: "arrange_columns", order, pinned });
}

/** @param {Column[]} columns @param {number} narrowest */
export function showColumns(columns, narrowest) {
  // Not of the selection, or the columns would shift with every filter.
  const digits = thousands(sheet.allRows).length;
  sheet.columns = columns;
  redrawHeaders();
  // New definitions would redraw every cell, so tints and sort arrows go around them.
  const rules = columns
    .filter(({ tint }) => tint)
    .map(
      ({ id, tint }) => `[col-id="${id}"] { --tint: var(--${tint}); --mark: var(--${tint}-mark) }`,
    )
    .join("\n");
  if (tints.textContent !== rules) tints.textContent = rules;
  const layout = columns.map((c) => [c.id, c.name, c.type, c.width, c.hidden, c.pinned]);
  const description = JSON.stringify([sheet.shown.table, digits, layout]);
  const shown = columns.filter(({ hidden }) => !hidden);
  if (description !== described) {
    sheet.api.setGridOption("columnDefs", [
      rowNumbers(digits),
      ...shown.map((c) => definition(c, narrowest)),
    ]);
  }
  described = description;
  fetchProfiles();
}

/** @param {number} digits */
function rowNumbers(digits) {
  return {
    ...everyCell,
    colId: ROW_NUMBERS,
    headerName: "Row",
    headerClass: "row-number",
    cellClass: "row-number",
    cellClassRules: { selected },
    valueGetter: (/** @type {any} */ { node }) => thousands(node.rowIndex + 1),
    width: Math.max(52, 22 + 7 * digits),
    pinned: "left",
    lockPosition: "left",
    lockPinned: true,
    resizable: false,
  };
}

/** @param {Column} column @param {number} narrowest */
function definition(column, narrowest) {
  const { id, type } = column;
  const numeric = type === "integer" || type === "number";
  const isOdd = (/** @type {any} */ { data }) => Boolean(data?.odd?.includes(id));
  return {
    ...everyCell,
    colId: id,
    field: id,
    headerName: column.name,
    headerComponent: Header,
    suppressHeaderKeyboardEvent: onHeaderKey,
    width: column.width,
    minWidth: narrowest,
    pinned: column.pinned ? "left" : null,
    cellClass: numeric ? "numeric" : "words",
    tooltipValueGetter: (/** @type {any} */ row) => (isOdd(row) ? ODD : undefined),
    cellClassRules: {
      selected,
      odd: isOdd,
      meets: (/** @type {any} */ { data }) => Boolean(data?.meets?.includes(id)),
      found: (/** @type {any} */ { data }) => Boolean(data?.found?.includes(id)),
      "current-hit": (/** @type {any} */ { node }) => isCurrentHit(node.rowIndex, id),
    },
  };
}

/** In file order, which does not change as they are hidden and shown. */
function inFileOrder() {
  return sheet.columns.toSorted((a, b) => Number(a.id.slice(1)) - Number(b.id.slice(1)));
}

/** @param {Column} column */
function checkbox({ id, name }) {
  const onChange = async (/** @type {any} */ { target }) => {
    if (await dispatch({ type: "toggle_column", column: name })) target.checked = !target.checked;
  };
  const box = {
    type: "checkbox",
    className: "form-check-input",
    defaultChecked: !columnWithId(id)?.hidden,
    onChange,
  };
  return [
    "label",
    { className: "menu-item" },
    ["input", box],
    ["span", { className: "menu-label" }, name],
  ];
}

define("chooseColumns", (_, from) => {
  const reset = item(
    "Show all and reset the layout",
    gesture("reset_columns"),
    "arrow-counterclockwise",
  );
  openMenu([["ColumnList", { columns: inFileOrder(), row: checkbox }], DIVIDER, reset], from);
});

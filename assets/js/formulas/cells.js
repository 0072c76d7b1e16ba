// The grid of a workbook's cells: picking one, and typing into it.
import { define } from "../actions.js";
import { setBusy } from "../busy.js";
import { copy } from "../clipboard.js";
import { byId } from "../dash.js";
import { blockOf, isTyping, openEditor } from "../editing/editor.js";
import { setFocusedCell } from "../grid-focus.js";
import { addGrid } from "../grids.js";
import { notify } from "../notices.js";
import { ask } from "../server.js";
import { dispatch, drawn, revision, shown } from "../state.js";
import { liftBy } from "./stage.js";

const OPTIONS = {
  rowHeight: 24,
  headerHeight: 24,
  enableBrowserTooltips: true,
  alwaysShowVerticalScroll: true, // One that came later would cover the picked cell.
};
const ROW_NUMBERS = "#";
const CLASSES = "numeric bold tried moved doubt".split(" ");
const FINDINGS = "cycle error blank pattern kept untraced".split(" ").map((kind) => `is-${kind}`);
const PICK_AFTER = 80;

/** @type {any} */
let api = null;
/** @type {any} */
let grid = null;
/** @type {any} What the grid was last brought into line with. */
let applied = {};
/** The view that the rows come from. */
let source = shown();
/** @type {Record<string, object[]>} */
let delivered = {};
let fetching = 0;
/** Picks that the server has yet to answer. Meanwhile the grid is ahead of the view. */
let picking = 0;
let pickTimer = 0;

/** @param {any} drawing */
export function showCells(drawing) {
  const first = !grid;
  if (drawing.content !== grid?.content) delivered = drawing.blocks;
  [grid, source, drawn.cells] = [drawing, shown(), drawing.content];
  byId("formulas").classList.toggle("is-trying", drawing.trying);
  if (first) addGrid("cell-grid", OPTIONS, start);
  else if (api) apply();
}

/** @param {any} ready */
function start(ready) {
  api = ready;
  api.addEventListener("cellFocused", focused);
  api.addEventListener("cellDoubleClicked", () => edit());
  apply();
}

const datasource = {
  /** @param {any} request */
  async getRows({ startRow, successCallback, failCallback }) {
    const { content } = grid;
    setBusy("cells", ++fetching > 0);
    try {
      const rows = delivered[startRow] ?? (await ask("cells", source, { start: startRow }));
      if (content === grid.content) successCallback(rows, grid.rows);
    } catch (error) {
      notify(/** @type {Error} */ (error).message, "problem");
      failCallback();
    }
    setBusy("cells", --fetching > 0);
  },
};

function apply() {
  const isOtherSheet = applied.prefix !== grid.prefix || applied.table !== source.table;
  if (JSON.stringify(applied.columns) !== JSON.stringify(grid.columns))
    api.setGridOption("columnDefs", [rowNumbers(), ...grid.columns.map(definition)]);
  if (isOtherSheet) api.setGridOption("datasource", { ...datasource });
  else if (applied.content !== grid.content) api.refreshInfiniteCache();
  api.setRowCount(grid.rows, true);
  const [row, column] = grid.picked;
  if (
    picking < 2 &&
    !pickTimer &&
    (isOtherSheet || String(applied.picked) !== String(grid.picked))
  ) {
    if (isOtherSheet) api.ensureColumnVisible("A");
    const { top, bottom } = api.getVerticalPixelRange();
    const isInView = top <= (row + 1) * OPTIONS.rowHeight && row * OPTIONS.rowHeight <= bottom;
    api.ensureIndexVisible(row, isInView ? null : "middle");
    api.ensureColumnVisible(grid.columns[column].name);
  }
  applied = { ...grid, table: source.table };
  api.refreshCells();
}

function rowNumbers() {
  const valueGetter = (/** @type {any} */ { node }) => node.rowIndex + 1;
  const fixed = { pinned: "left", resizable: false, sortable: false, suppressNavigable: true };
  const look = { headerName: "", cellClass: "row-number", width: 52, suppressMovable: true };
  return { colId: ROW_NUMBERS, valueGetter, ...fixed, ...look };
}

/** @param {{name: string, width: number}} described @param {number} column */
function definition({ name, width }, column) {
  /** @param {string} kind */
  const within =
    (kind) =>
    (/** @type {any} */ { node: { rowIndex: row } }) =>
      grid[kind].some(
        (/** @type {number[]} */ [top, left, bottom, right]) =>
          top <= row && row <= bottom && left <= column && column <= right,
      );
  const marks = [...CLASSES, ...FINDINGS].map((mark) => [
    mark,
    (/** @type {any} */ { data }) => Boolean(data?.[name]?.classes.includes(mark)),
  ]);
  return {
    colId: name,
    headerName: name,
    width,
    minWidth: 24,
    sortable: false,
    suppressMovable: true,
    suppressKeyboardEvent: onKey,
    valueGetter: (/** @type {any} */ { data }) => data?.[name] ?? null,
    valueFormatter: (/** @type {any} */ { value }) => value?.text ?? "",
    tooltipValueGetter: (/** @type {any} */ { value }) => value?.tip || undefined,
    // Text runs on over empty cells, as in Excel.
    cellStyle: (/** @type {any} */ { value }) => ({
      overflow: value?.spill ? "visible" : "hidden",
      clipPath: value?.spill ? `inset(0 -${value.spill}px 0 0)` : "none",
    }),
    cellClassRules: {
      ...Object.fromEntries(marks),
      precedent: within("precedents"),
      dependent: within("dependents"),
      picked: (/** @type {any} */ { node }) => String(grid.picked) === `${node.rowIndex},${column}`,
    },
  };
}

/** The cell that has the keyboard. */
function current() {
  const { rowIndex: row, column } = api.getFocusedCell();
  const name = column.getId();
  const held = api.getDisplayedRowAtIndex(row)?.data?.[name];
  return { row, column, name, held, cell: `${grid.prefix}${name}${row + 1}` };
}

/** @param {any} event */
function focused({ column }) {
  if (!column || column.getId() === ROW_NUMBERS) return;
  const { cell } = current();
  clearTimeout(pickTimer);
  setBusy("pick", true);
  pickTimer = window.setTimeout(async () => {
    pickTimer = 0;
    picking += 1;
    const isThere = document.activeElement?.closest("#cell-grid, #cell-editor");
    if (isThere && (cell !== shown().view.lift?.cell || picking > 1))
      await dispatch({ type: "pick_cell", text: cell }, { history: "replace" });
    setBusy("pick", --picking > 0 || pickTimer > 0);
  }, PICK_AFTER);
}

/** @param {string} cell @param {string[][]} texts @param {number} seen */
function entering(cell, texts, seen = revision()) {
  return grid.trying
    ? { type: "try_values", cell, texts }
    : { type: "set_contents", cell, texts, seen };
}

/** @param {string} [first] The key that began it. */
function edit(first) {
  const { row, column, name, held, cell } = current();
  const element = byId("cell-grid").querySelector(`[row-index="${row}"] [col-id="${name}"]`);
  if (name === ROW_NUMBERS || !(element instanceof HTMLElement)) return;
  let seen = revision();
  const save = async (/** @type {string} */ text) => {
    const problem = await dispatch(entering(cell, [[text]], seen), { quiet: true });
    seen = revision();
    return problem;
  };
  /** @param {number} down @param {number} across */
  const leave = async (down, across) => {
    const columns = api.getDisplayedCenterColumns();
    const to = [Math.max(0, row + down), columns[columns.indexOf(column) + across] ?? column];
    api.ensureIndexVisible(to[0]);
    api.ensureColumnVisible(to[1]);
    await new Promise(requestAnimationFrame);
    setFocusedCell("cell-grid", ...to);
    await new Promise(requestAnimationFrame);
  };
  openEditor({ element, save, leave }, first ?? held?.typed ?? "", !first);
}

/** @param {{event: KeyboardEvent}} press @returns {boolean} Whether the grid should leave it. */
function onKey({ event }) {
  if (event.type !== "keydown") return false;
  const lift = event.altKey && { ArrowUp: 1, ArrowDown: -1 }[event.key];
  const { cell, held } = current();
  if (lift) liftBy(lift);
  else if (event.key === "Delete" || event.key === "Backspace") dispatch(entering(cell, [[""]]));
  else if (event.key === "F2" || event.key === "Enter") edit();
  else if (isTyping(event)) edit(event.key);
  else if (event.key === "c") copy({ "text/plain": held?.text ?? "" }, "Copied the cell.");
  else return false;
  event.preventDefault();
  return true;
}

document.addEventListener("paste", ({ clipboardData }) => {
  const text = clipboardData?.getData("text/plain");
  if (text && document.activeElement?.matches("#cell-grid .ag-cell"))
    dispatch(entering(current().cell, blockOf(text)));
});

/** What was last entered from the formula bar, which leaving the bar must not enter again. */
let entered = "";

/** @param {{text: string}} action */
function enterFormula({ text }) {
  entered = text;
  const [row, column] = grid.picked;
  dispatch(entering(`${grid.prefix}${grid.columns[column].name}${row + 1}`, [[text]]));
}

define("enterFormula", enterFormula);
addEventListener("focusin", () => (entered = grid?.typed));
addEventListener("focusout", ({ target: bar }) => {
  const isBar = bar instanceof HTMLInputElement && bar.matches(".formula-bar");
  if (isBar && ![grid.typed, entered].includes(bar.value)) enterFormula({ text: bar.value });
});
addEventListener("keydown", ({ key, target: bar }) => {
  if (key === "Escape" && bar instanceof HTMLInputElement && bar.matches(".formula-bar"))
    bar.value = grid.typed;
});

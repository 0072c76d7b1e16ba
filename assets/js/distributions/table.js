// The tab's grid. It is put on the page when it is first needed.
import { setBusy } from "../busy.js";
import { byId } from "../dash.js";
import { addGrid } from "../grids.js";
import { draw, toReact } from "../markup.js";
import { notify } from "../notices.js";
import { ask } from "../server.js";
import { dispatch, shown } from "../state.js";

const OPTIONS = { rowHeight: 28, headerHeight: 70 };

/** @type {any} */
let api = null;
/** @type {any} */
let table = null;
/** @type {any} What the grid was last brought into line with. */
let applied = {};
/** The view that the rows come from. */
let source = shown();
let anchor = 0;
let pickedHere = false;
let started = false;
let fetching = 0;

/** @param {any} drawing Nothing hides it. */
export function showTable(drawing) {
  byId("spread-table").hidden = !drawing;
  if (!drawing) return;
  [table, source] = [drawing, shown()];
  byId("spread-table").style.width = `${drawing.width}px`;
  draw(byId("spread-table-tools"), drawing.tools);
  if (api) apply();
  else if (!started) addGrid("spread-grid", OPTIONS, start);
  started = true;
}

/** @param {any} ready */
function start(ready) {
  api = ready;
  api.addEventListener("cellClicked", ({ rowIndex, event }) => pick(rowIndex, event));
  api.addEventListener("cellKeyDown", ({ rowIndex, event }) => {
    if (event.key === " " || event.key === "Enter") pick(rowIndex, event);
  });
  api.setGridOption("rowClassRules", { picked: ({ data }) => Boolean(data?.picked) });
  apply();
}

/** @param {number} row @param {MouseEvent | KeyboardEvent} event */
function pick(row, { shiftKey, ctrlKey, metaKey }) {
  if (!shiftKey) anchor = row;
  const rows = { start: Math.min(anchor, row), stop: Math.max(anchor, row) + 1 };
  pickedHere = true;
  dispatch({
    type: "pick_rows",
    of: "table",
    way: ctrlKey || metaKey ? "toggle" : "replace",
    ...rows,
  });
}

const datasource = {
  /** @param {any} request */
  async getRows({ startRow, successCallback, failCallback }) {
    const { block, rows } = table;
    if (startRow === 0) return successCallback(block, rows);
    setBusy("spreads", ++fetching > 0);
    try {
      const asked = table;
      const fetched = await ask("spreads", source, { start: startRow });
      if (asked === table) successCallback(fetched, rows);
      else await datasource.getRows({ startRow, successCallback, failCallback });
    } catch (error) {
      notify(/** @type {Error} */ (error).message, "problem");
      failCallback();
    }
    setBusy("spreads", --fetching > 0);
  },
};

/** @param {any} column */
function definition({ id, name, width, grows, numeric }) {
  return {
    colId: id,
    field: id,
    headerName: name,
    ...(grows ? { flex: 1, minWidth: width } : { width }),
    pinned: id === "label" ? "left" : null,
    sortable: false,
    suppressMovable: true,
    cellDataType: false,
    cellClass: numeric ? "numeric" : grows ? "drawn" : "words",
    cellRenderer: grows ? ({ value }) => toReact(value) : undefined,
    headerComponent: () => toReact(table.columns.find((one) => one.id === id)?.header),
    suppressKeyboardEvent: ({ event }) => event.key === " " && (event.preventDefault(), true),
    suppressHeaderKeyboardEvent({ event }) {
      if (event.key === "Enter") event.target.querySelector("button")?.click();
      return event.key === "Enter";
    },
  };
}

function apply() {
  const layout = JSON.stringify(table.columns.map(({ id, name, width }) => [id, name, width]));
  if (layout !== applied.layout) api.setGridOption("columnDefs", table.columns.map(definition));
  else api.refreshHeader();
  if (api.getGridOption("datasource") !== datasource) api.setGridOption("datasource", datasource);
  else if (applied.rows && table.rows) api.refreshInfiniteCache();
  else api.purgeInfiniteCache();
  api.setRowCount(table.rows, true);
  if (table.order !== applied.order && table.rows) api.ensureIndexVisible(0, "top");
  else if (table.picks !== applied.picks && table.firstPicked !== null && !pickedHere)
    api.ensureIndexVisible(table.firstPicked, "top");
  [applied, pickedHere] = [{ ...table, layout }, false];
}

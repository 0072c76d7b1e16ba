// Steps through the cells that hold the text in the find box.
import { define } from "../actions.js";
import { setBusy } from "../busy.js";
import { byId } from "../dash.js";
import { notify } from "../notices.js";
import { ask, STOPPED } from "../server.js";
import { dispatch, shown } from "../state.js";
import { sheet, thousands } from "./grid.js";
import { reportScroll, scrollTo, visibleRows } from "./scrolling.js";

/** @type {{row: number, column: string, number: number, total: number} | null} */
let hit = null;
let hitColumnId = "";
/** Steps wait for each other, so that two quick presses go two hits on. */
let steps = Promise.resolve();
let unfinished = 0;
let request = new AbortController();
/** @type {string | null} New text, whose first hit the sheet should go to. */
let typed = null;

/** @param {number} row @param {string} id */
export function isCurrentHit(row, id) {
  return hit?.row === row && hitColumnId === id;
}

/** The text or the rows are others now, so the hits are counted afresh. */
export function findChanged() {
  request.abort();
  const arrived = typed === (sheet.shown.view.sheet?.find ?? "");
  step(false, arrived ? "first" : "count");
  if (arrived) typed = null;
}

/** @param {boolean} backwards @param {"first" | "next" | "count"} kind */
function step(backwards, kind) {
  unfinished += 1;
  setBusy("find", true);
  steps = steps
    .then(() => search(backwards, kind))
    .catch(({ message }) => void (message === STOPPED || notify(message, "problem")))
    .finally(() => setBusy("find", --unfinished > 0));
}

/** @param {boolean} backwards @param {"first" | "next" | "count"} kind */
async function search(backwards, kind) {
  const searching = Boolean(sheet.shown.view.sheet?.find?.trim());
  const from =
    kind === "next" && hit ? { row: hit.row, column: hit.column } : { row: visibleRows().first };
  request = new AbortController();
  const asked = { ...from, backwards };
  const found = searching ? await ask("find", sheet.shown, asked, request.signal) : null;
  const before = hit;
  hit = kind === "count" ? null : found;
  let count = searching ? "No matches" : "";
  if (found)
    count = hit
      ? `${thousands(found.number)} of ${thousands(found.total)}`
      : `${thousands(found.total)} found`;
  /** @type {Element} */ (byId("sheet-tools").querySelector(".find-count")).textContent = count;
  if (hit) reveal(hit);
  if (hit || before) sheet.api.refreshCells();
}

/** @param {{row: number, column: string}} cell */
function reveal({ row, column }) {
  hitColumnId = sheet.columns.find(({ name }) => name === column)?.id ?? "";
  const { first, last } = visibleRows();
  if (row < first || row >= last) scrollTo(row - Math.floor((last - first) / 3));
  reportScroll(true);
  sheet.api.ensureColumnVisible(hitColumnId);
}

define("find", ({ text, shift = false }) => {
  if (text === undefined || text === (shown().view.sheet?.find ?? "")) return step(shift, "next");
  typed = text;
  dispatch({ type: "find_text", text }, { history: "replace" });
});

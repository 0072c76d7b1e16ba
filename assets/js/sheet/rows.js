// Feeds the grid blocks of rows. Only blocks near the screen are fetched, so a fast scroll leaves
// no queue behind it; the grid's other requests stay unanswered until the screen comes back.
import { define } from "../actions.js";
import { setBusy } from "../busy.js";
import { clearNotice, notify } from "../notices.js";
import { ask, STOPPED } from "../server.js";
import { drawn, jumpedTo } from "../state.js";
import { sheet, thousands } from "./grid.js";
import { focusCell, onScroll, reportScroll, scrollTo, visibleRows } from "./scrolling.js";

const AT_ONCE = 2;
const NEAR = 20;
const MOST_KEPT = 20;
const PATIENCE = 150;
const RETRY_AFTER = 2000;

/** The blocks of one view, by their first row. */
class Blocks {
  /** @param {Record<string, object[]>} delivered Those that came with the view. */
  constructor(delivered) {
    this.kept = new Map(Object.entries(delivered).map(([start, rows]) => [Number(start), rows]));
    /** @type {Map<number, (rows: object[], count: number) => void>} */
    this.requested = new Map();
    /** @type {Map<number, AbortController>} */
    this.fetching = new Map();
    this.given = new WeakSet();
    this.isStopped = false;
  }

  /** @param {number[]} wanted */
  dropAllBut(wanted) {
    for (const [start, request] of this.fetching) if (!wanted.includes(start)) request.abort();
  }

  /** @param {number} start */
  answer(start) {
    const [rows, succeed] = [this.kept.get(start), this.requested.get(start)];
    if (!rows || !succeed) return;
    this.requested.delete(start);
    for (const row of rows) this.given.add(row);
    succeed(rows, sheet.rows);
  }
}

let blocks = new Blocks({});
let failures = 0;
let retry = 0;
let jumps = 0;

/** Rows are replaced in place, which is quicker, so the grid may hold some of an older view. @param {any} row */
export function isLoading({ data }) {
  return !blocks.given.has(data);
}

const datasource = {
  /** @param {{startRow: number, successCallback: (rows: object[], count: number) => void}} request */
  getRows({ startRow, successCallback }) {
    blocks.requested.set(startRow, successCallback);
    blocks.answer(startRow);
  },
};

/** @param {Record<string, object[]>} delivered @param {boolean} inPlace Whether there are rows before and after. */
export function replaceRows(delivered, inPlace) {
  blocks.dropAllBut([]);
  blocks = new Blocks(delivered);
  clearTimeout(retry);
  retry = 0;
  if (sheet.api.getGridOption("datasource") !== datasource)
    sheet.api.setGridOption("datasource", datasource);
  else if (inPlace) sheet.api.refreshInfiniteCache();
  else sheet.api.purgeInfiniteCache();
  sheet.api.setRowCount(sheet.rows, true);
}

/** After a sideways scroll in a wide table, fetches the cells of the columns now in view. */
export function followColumns() {
  const all = sheet.api.getDisplayedCenterColumns();
  const seen = sheet.api
    .getAllDisplayedVirtualColumns()
    .filter((/** @type {any} */ one) => !one.getPinned());
  const { first, most } = sheet.sent;
  const [left, right] = [all.indexOf(seen[0]), all.indexOf(seen.at(-1))];
  if (left < 0 || sheet.columns.length <= most || (left >= first && right < first + most)) return;
  const wanted = Math.max(0, left - Math.max(0, Math.floor((most - seen.length) / 2)));
  if (wanted === first) return;
  sheet.sent = { first: wanted, most };
  delete drawn.rows;
  replaceRows({}, true);
  fetchNear();
}

/**
 * Puts a row at the top. Its rows are fetched first, if that is quick, so they are drawn only once.
 * @param {number} row
 */
export async function jumpTo(row) {
  const [jump, from] = [++jumps, blocks];
  setBusy("jump", true);
  const { first, last } = visibleRows();
  const top = Math.max(0, Math.min(row, sheet.rows - 1 - (last - first)));
  const starts = blocksOf([top - 2, top, top + last - first + 2]).filter(isUnknown);
  const fetched = Promise.all(starts.map((start) => fetchBlock(blocks, start)));
  await Promise.race([fetched, new Promise((resolve) => setTimeout(resolve, PATIENCE))]);
  if (jump !== jumps) return;
  if (from === blocks) {
    blocks.isStopped = false;
    jumpedTo(row);
    scrollTo(row);
  }
  setBusy("jump", false);
}

/** @param {number[]} rows @returns {number[]} */
function blocksOf(rows) {
  const size = sheet.api.getGridOption("cacheBlockSize");
  const there = rows.filter((row) => row >= 0 && row < sheet.rows);
  return [...new Set(there.map((row) => row - (row % size)))];
}

/** @param {number} start */
function isUnknown(start) {
  return !blocks.kept.has(start) && !blocks.fetching.has(start);
}

/** Does not wait for the grid to ask, so the server works while the grid makes its empty rows. */
function fetchNear() {
  if (!sheet.api || retry || blocks.isStopped) return;
  const { first, last } = visibleRows();
  const near = blocksOf([first, last, last + NEAR, first - NEAR]);
  blocks.dropAllBut(near);
  for (const start of near.filter(isUnknown)) {
    if (blocks.fetching.size < AT_ONCE) fetchBlock(blocks, start);
  }
}

/** @param {Blocks} into @param {number} start */
async function fetchBlock(into, start) {
  const request = new AbortController();
  into.fetching.set(start, request);
  try {
    into.kept.set(
      start,
      await ask("rows", sheet.shown, { start, first_column: sheet.sent.first }, request.signal),
    );
    if (into.kept.size > MOST_KEPT) into.kept.delete([...into.kept.keys()][0]);
    if (into === blocks) into.answer(start);
    if (failures) clearNotice();
    failures = 0;
  } catch (error) {
    if (!request.signal.aborted) failed(/** @type {Error} */ (error).message);
  }
  into.fetching.delete(start);
  fetchNear();
}

/** Tries again less and less often. What was stopped by hand waits for a scroll. @param {string} message */
function failed(message) {
  if (message === STOPPED) return void (blocks.isStopped = true);
  if (!failures) notify(message, "problem");
  retry ||= window.setTimeout(
    () => {
      retry = 0;
      fetchNear();
    },
    RETRY_AFTER * 1.5 ** Math.min(failures++, 10),
  );
}

onScroll((byHand) => {
  if (byHand) blocks.isStopped = false;
  fetchNear();
});

define("goToRow", async ({ text }, /** @type {any} */ box) => {
  const row = Number(text.replace(/[,\s]/g, ""));
  if (!Number.isInteger(row) || row < 1 || row > sheet.rows) {
    const rows = `Type a row number from 1 to ${thousands(sheet.rows)}.`;
    return notify(sheet.rows ? rows : "There are no rows to go to.", "problem");
  }
  box.value = "";
  await jumpTo(row - 1);
  reportScroll(true);
  focusCell(row - 1, sheet.api.getAllDisplayedColumns()[0]);
});

// Feeds the grid blocks of rows. Only blocks near the screen are fetched, so a fast scroll leaves
// no queue behind it; the others stay unanswered until the screen comes back to them.
import { setBusy } from "../busy.js";
import { clearNotice, notify } from "../notices.js";
import { ask } from "../server.js";
import { sheet } from "./grid.js";
import { onScroll, visibleRows } from "./scrolling.js";

/** @typedef {{startRow: number, endRow: number, successCallback: Function}} Request */

const AT_ONCE = 2;
const NEAR = 50;
const RETRY_AFTER = 2000;

/** @type {Map<number, Request>} */
let waiting = new Map();
/** @type {Record<string, object[]>} Blocks that came with the view. */
let delivered = {};
let fetching = 0;
let failing = false;
let retry = 0;

const datasource = {
  /** @param {Request} request */
  getRows(request) {
    waiting.set(request.startRow, request);
    fetchNext();
  },
};

/** @param {Record<string, object[]>} blocks */
export function replaceRows(blocks) {
  [waiting, delivered] = [new Map(), { ...blocks }];
  if (sheet.api.getGridOption("datasource") === datasource) sheet.api.purgeInfiniteCache();
  else sheet.api.setGridOption("datasource", datasource);
  sheet.api.setRowCount(sheet.rows, true);
}

function fetchNext() {
  const { first, last } = visibleRows();
  for (const request of [...waiting.values()]) {
    const { startRow, endRow } = request;
    if (delivered[startRow]) {
      waiting.delete(startRow);
      request.successCallback(delivered[startRow], sheet.rows);
    } else if (fetching < AT_ONCE && !retry && startRow <= last + NEAR && endRow > first - NEAR) {
      fetchBlock(request, waiting);
    }
  }
  setBusy("rows", fetching > 0);
}

/** @param {Request} request @param {Map<number, Request>} asked The line it stood in. */
async function fetchBlock(request, asked) {
  asked.delete(request.startRow);
  fetching += 1;
  try {
    const rows = await ask("rows", sheet.shown, { start: request.startRow });
    if (asked === waiting) request.successCallback(rows, sheet.rows);
    if (failing) clearNotice();
    failing = false;
  } catch (error) {
    if (!asked.has(request.startRow)) asked.set(request.startRow, request);
    if (!failing) notify(/** @type {Error} */ (error).message, "problem");
    failing = true;
    retry ||= window.setTimeout(() => {
      retry = 0;
      fetchNext();
    }, RETRY_AFTER);
  }
  fetching -= 1;
  fetchNext();
}

onScroll(fetchNext);

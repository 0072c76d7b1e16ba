// Where the sheet is, and how it gets somewhere else.
//
// A browser caps an element's height at about a million rows. Past that the grid squeezes its
// scroll bar, so that one pixel of scrolling moves the rows by several. To stop between two pixels,
// the grid draws a few rows more, and they are shifted by what is left over.
import { setBusy } from "../busy.js";
import { byId } from "../dash.js";
import { setFocusedCell } from "../grid-focus.js";
import { scrolledTo } from "../state.js";
import { sheet, thousands } from "./grid.js";

/** @type {((byHand: boolean) => void)[]} */
const listeners = [];
/** @type {HTMLElement} */
let viewport;
/** @type {HTMLElement} */
let allRows;
let rowHeight = 1;
/** Pixels of rows beyond where the scroll bar has them. */
let shift = 0;
let lastSet = -1;
let focusTurn = 0;
let usualBuffer = 0;

/** @param {(byHand: boolean) => void} listener */
export function onScroll(listener) {
  listeners.push(listener);
}

export function startScrolling() {
  viewport = /** @type {HTMLElement} */ (byId("grid").querySelector(".ag-body-viewport"));
  allRows = /** @type {HTMLElement} */ (viewport.querySelector(".ag-center-cols-container"));
  rowHeight = sheet.api.getGridOption("rowHeight");
  usualBuffer = sheet.api.getGridOption("rowBuffer");
  viewport.addEventListener("scroll", () => {
    const byHand = viewport.scrollTop !== lastSet;
    if (byHand) shiftRows(0);
    reportScroll(byHand);
  });
  viewport.addEventListener("wheel", turnWheel, { passive: false });
  new ResizeObserver(() => reportScroll()).observe(viewport);
  keepHeadersOverCells();
}

/** When the columns narrow, the browser pulls headers and cells back, and the grid may miss one. */
function keepHeadersOverCells() {
  const headers = /** @type {Element} */ (byId("grid").querySelector(".ag-header-viewport"));
  const cells = /** @type {Element} */ (allRows.parentElement);
  let timer = 0;
  const alignSoon = () => {
    clearTimeout(timer);
    timer = window.setTimeout(() => (headers.scrollLeft = cells.scrollLeft), 200);
  };
  for (const part of [headers, cells])
    part.addEventListener("scroll", alignSoon, { passive: true });
}

/** Pixels of scrolling for each pixel of rows: 1, or less when squeezed. */
function squeeze() {
  const { clientHeight } = viewport;
  // Not the viewport's own scrollHeight, which rows that hang over the end add to.
  const scrollHeight = parseFloat(allRows.style.height);
  const travel = sheet.rows * rowHeight - clientHeight;
  return scrollHeight > 1e6 ? Math.min(1, (scrollHeight - clientHeight) / travel) : 1;
}

export function isSqueezed() {
  return squeeze() < 0.999;
}

/** Pixels of rows above the screen. */
function position() {
  return viewport.scrollTop / squeeze() + shift;
}

/** @param {number} pixels */
function moveTo(pixels) {
  const end = sheet.rows * rowHeight - viewport.clientHeight;
  const wanted = Math.max(0, Math.min(pixels, end));
  viewport.scrollTop = Math.round(wanted * squeeze());
  lastSet = viewport.scrollTop;
  shiftRows(isSqueezed() ? Math.round(wanted - lastSet / squeeze()) : 0);
}

/** @param {number} pixels */
export function shiftRows(pixels) {
  // Far down, a browser scrolls only by every second pixel.
  const buffer = usualBuffer + Math.floor(2 / squeeze() / rowHeight);
  if (buffer !== sheet.api.getGridOption("rowBuffer")) sheet.api.setGridOption("rowBuffer", buffer);
  if (pixels === shift) return;
  shift = pixels;
  const parts = ".ag-center-cols-container, .ag-pinned-left-cols-container";
  // Not by a transform, under which Chromium misses every second click past 2²⁴ pixels.
  for (const part of viewport.querySelectorAll(parts))
    /** @type {HTMLElement} */ (part).style.top = shift ? `${-shift}px` : "";
}

/** The rows of which at least half is on the screen. */
export function visibleRows() {
  if (!viewport) return { first: 0, last: -1 };
  const top = position();
  const last = Math.min(sheet.rows, Math.round((top + viewport.clientHeight) / rowHeight)) - 1;
  return { first: Math.max(0, Math.min(last, Math.round(top / rowHeight))), last };
}

export function reportScroll(byHand = false) {
  const { first, last } = visibleRows();
  if (sheet.columns.length) scrolledTo(first);
  for (const listener of listeners) listener(byHand);
  const status = `Rows ${thousands(first + 1)}–${thousands(last + 1)} of ${thousands(sheet.rows)}`;
  byId("sheet-status").dataset.rows = sheet.rows ? status : "No rows";
}

/** Puts a row at the top, or as near to it as the end of the sheet allows. @param {number} row */
export function scrollTo(row) {
  const top = Math.max(0, Math.min(row, sheet.rows - 1));
  // If the scroll bar then ends where it began, no event tells the grid, and it keeps its own place.
  const isNudge = isSqueezed() && Math.abs(top * rowHeight - position()) * squeeze() < 8;
  if (sheet.rows && !isNudge) sheet.api.ensureIndexVisible(top, "top");
  moveTo(top * rowHeight);
  reportScroll();
}

/** The grid can give the keyboard only to a cell that it has drawn. @param {number} row @param {any} column */
export async function focusCell(row, column) {
  setFocusedCell("grid", row, column);
  setBusy("focus", true);
  const selector = `[row-index="${row}"] [col-id="${column.getId()}"]`;
  const turn = ++focusTurn;
  // It may be drawn again when its row's data comes, so the focus must hold for a few frames.
  for (let frames = 0, held = 0; frames < 30 && held < 3 && turn === focusTurn; frames++) {
    const cell = viewport.querySelector(selector);
    const elsewhere = held > 0 && document.activeElement !== document.body;
    if (cell instanceof HTMLElement && !elsewhere) cell.focus({ preventScroll: true });
    held += Number(cell !== null);
    await new Promise(requestAnimationFrame);
  }
  setBusy("focus", false);
}

/** @param {WheelEvent} event */
function turnWheel(event) {
  if (!isSqueezed() || event.ctrlKey || event.shiftKey) return;
  if (Math.abs(event.deltaX) > Math.abs(event.deltaY)) return;
  event.preventDefault();
  moveTo(position() + event.deltaY * [1, rowHeight, viewport.clientHeight][event.deltaMode]);
  reportScroll(true);
}

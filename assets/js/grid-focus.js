// Keeps a grid where it is when one of its cells takes the keyboard.
//
// A grid scrolls to a cell itself, but also lets the browser do so, and has no setting against that.
// On a squeezed sheet the browser's few pixels are whole rows, and Chromium may stop at 2²⁴ pixels.
// So the place is noted before the focus moves, and put back before anything is painted.
import { byId } from "./dash.js";

const SCROLLERS = ".ag-body-viewport, .ag-center-cols-viewport";

/** @type {Map<Element, {part: Element, left: number, top: number}[]>} By grid. */
const places = new Map();

/** @param {Element} grid */
function notePlace(grid) {
  const parts = [...grid.querySelectorAll(SCROLLERS)];
  places.set(
    grid,
    parts.map((part) => ({ part, left: part.scrollLeft, top: part.scrollTop })),
  );
}

/**
 * By its role, since a new cell may take the focus before it has its classes.
 * @param {EventTarget | null} target
 * @param {Element} grid
 */
function isCellOf(target, grid) {
  return target instanceof Element && target.role === "gridcell" && grid.contains(target);
}

/** @param {string} id Of the grid. */
export function keepPlaceOnFocus(id) {
  const grid = byId(id);
  // The browser scrolls after the old element has lost the focus, and before the new one is told.
  document.addEventListener("focusout", ({ relatedTarget }) => {
    if (isCellOf(relatedTarget, grid)) notePlace(grid);
  });
  grid.addEventListener("focusin", ({ target }) => {
    const noted = isCellOf(target, grid) ? places.get(grid) : undefined;
    for (const { part, left, top } of noted ?? []) part.scrollTo(left, top);
    places.delete(grid);
  });
  // A cell takes the focus only once it is drawn, and the grid may scroll until then.
  grid.addEventListener("scroll", () => places.has(grid) && notePlace(grid), true);
}

/**
 * Use this instead of the grid's own: if nothing has the focus, no event comes before the scroll.
 * @param {string} id Of the grid.
 * @param {number} row
 * @param {object} column AG Grid's.
 */
export function setFocusedCell(id, row, column) {
  notePlace(byId(id));
  window.dash_ag_grid.getApi(id).setFocusedCell(row, column);
}

// Holds the view. Gestures wait in line, so each is applied to the view that the last one made.
import { define } from "./actions.js";
import { readAddress, writeAddress } from "./address.js";
import { setBusy } from "./busy.js";
import { setProps } from "./dash.js";
import { clearNotice, notify } from "./notices.js";

/**
 * @typedef {import("./address.js").Shown} Shown
 * @typedef {{type: string, [argument: string]: unknown}} Gesture
 * @typedef {{history?: "push" | "replace", quiet?: boolean}} Options
 * @typedef {{gesture: Gesture, options: Options, done: (problem: string | null) => void}} Waiting
 */

/** The panels that redraw from the view. Each calls `drawn` when it has. */
const PANELS = ["bar", "overview", "sheet"];

/** @type {Waiting[]} */
const line = [];
/** @type {Shown} */
let current = { table: "", view: {} };
let sent = { id: 0, start: 0 };
let revision = 0;
let addressTimer = 0;
/** The sheet's top row. It changes without a gesture, so it is kept beside the view. */
let start = 0;
/** Whether a gesture has set `start` and the sheet has yet to go there. */
let moving = false;

/** @returns {Shown} */
export function shown() {
  const { start: _, ...sheet } = current.view.sheet ?? {};
  const { sheet: __, ...view } = current.view;
  if (start) sheet.start = start;
  return { table: current.table, view: Object.keys(sheet).length ? { ...view, sheet } : view };
}

/**
 * @param {Gesture} gesture
 * @param {Options} options With `quiet`, the caller shows any problem itself.
 * @returns {Promise<string | null>} Why it was refused, if it was.
 */
export function dispatch(gesture, options = {}) {
  return new Promise((done) => {
    line.push({ gesture, options, done });
    if (line.length === 1) sendNext();
  });
}

function sendNext() {
  setBusy("gesture", line.length > 0);
  if (!line.length) return;
  sent = { id: sent.id + 1, start };
  setProps("gestures", { data: { id: sent.id, ...shown(), gesture: line[0].gesture } });
}

/** @param {{id: number, table?: string, view?: any, message?: string}} answer */
export function gestureDone({ id, table, view, message }) {
  if (id !== sent.id || !line.length) return;
  const { gesture, options, done } = line[0];
  if (message && !options.quiet) notify(message, "problem");
  else clearNotice();
  if (table) {
    const opening = gesture.type === "open";
    // The entry that is being left remembers where the sheet was.
    if (!opening && addressTimer) saveAddress();
    const wanted = view.sheet?.start ?? 0;
    if (opening || wanted !== sent.start) [start, moving] = [wanted, true];
    current = { table, view };
    revision += 1;
    // A link that could not be shown stays in the history.
    const how = options.history ?? (opening && !message ? "replace" : "push");
    if (!line.slice(1).some((next) => next.gesture.type === "open")) writeAddress(shown(), how);
    for (const panel of PANELS) setBusy(panel, true);
    setProps("view", { data: { ...shown(), revision } });
  }
  line.shift();
  sendNext();
  done(message ?? null);
}

/** @param {string} message */
export function gestureFailed(message) {
  gestureDone({ id: sent.id, message });
}

/** @param {{revision: number}} drawing */
export function isCurrent(drawing) {
  return drawing.revision === revision;
}

/** @returns {number | null} The row that the sheet should now go to, if any. */
export function takeMove() {
  const wanted = moving ? start : null;
  moving = false;
  return wanted;
}

/** @param {number} row The sheet's top row after a scroll. */
export function scrolledTo(row) {
  if (moving || row === start) return;
  start = row;
  clearTimeout(addressTimer);
  addressTimer = window.setTimeout(saveAddress, 200);
}

/** @param {number} row A jump is a place that Back returns from. */
export function jumpedTo(row) {
  saveAddress();
  [start, moving] = [row, false];
  writeAddress(shown(), "push");
}

function saveAddress() {
  clearTimeout(addressTimer);
  addressTimer = 0;
  if (!line.some((next) => next.gesture.type === "open")) writeAddress(shown(), "replace");
}

export function openAddress() {
  dispatch({ type: "open", ...readAddress() });
}

addEventListener("popstate", openAddress);
define("gesture", ({ gesture }) => dispatch(gesture));

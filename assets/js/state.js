// Holds the view. Gestures wait in line, so each is applied to the view that the last one made,
// and no answer can arrive out of turn.
import { define } from "./actions.js";
import { HOME, readAddress, writeAddress } from "./address.js";
import { setBusy } from "./busy.js";
import { setProps } from "./dash.js";
import { watchFocus } from "./focus.js";
import { showHome } from "./home.js";
import { clearNotice, notify } from "./notices.js";
import { needSignIn, signedIn } from "./sign-in.js";
import { refreshTip } from "./tips.js";
import { isRemote, returnTicket, SUPERSEDE, takeTicket, wishFor } from "./waiting.js";

/**
 * @typedef {import("./address.js").Shown} Shown
 * @typedef {{type: string, [argument: string]: unknown}} Gesture
 * @typedef {{history?: "push" | "replace" | "keep", quiet?: boolean}} Options
 * @typedef {{gesture: Gesture, options: Options, done: (problem: string | null) => void}} Waiting
 */

/** @type {Map<string, (drawing: any) => void>} */
const panels = new Map();
/** The key of what each panel shows, so that the server draws only those that change. @type {Record<string, string>} */
export const drawn = {};
/** What panels add to the viewport that goes with each gesture. @type {(() => object)[]} */
export const measures = [];

/** @type {Waiting[]} */
const line = [];
/** @type {Shown} */
let current = { table: "", view: {} };
/** @type {{id: number, start: number, ticket: string | null}} */
let sent = { id: 0, start: 0, ticket: null };
/** @type {Shown | null} What the panels show, while `current` has moved on without a drawing. */
let stillShown = null;
let addressTimer = 0;
let lastEdit = 0;
/** @type {((position: number) => void)[]} Told where an edit has added a row. */
export const onRowAdded = [];
/** The sheet's top row. It changes without a gesture, so it is kept beside the view. */
let start = 0;
/** Whether a gesture has set `start` and the sheet has yet to go there. */
let moving = false;

/** @param {string} name @param {(drawing: any) => void} draw Called after every gesture, with nothing if the panel is unchanged. */
export function panel(name, draw) {
  panels.set(name, draw);
}

/** @returns {number} The last edit that the page has shown. An edit says so, to find conflicts. */
export function revision() {
  return lastEdit;
}

/** @returns {Shown} */
export function shown() {
  const { sheet: { start: _, ...sheet } = {}, ...view } = current.view;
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
    else if (gesture.type !== "redraw") wishFor(sent.ticket, SUPERSEDE);
  });
}

/** Asks for the same view in a viewport that has changed. Any gesture in line will do that too. */
export function redraw() {
  if (line.length < 2) dispatch({ type: "redraw" }, { history: "replace" });
}

function sendNext() {
  setBusy("gesture", line.length > 0);
  if (!line.length) return;
  if (line[0].gesture.type === "redraw" && !current.table) {
    line.shift()?.done(null); // The home page has come in between.
    return sendNext();
  }
  const { gesture } = line[0];
  const mayWait = isRemote() || /^(open|home)/.test(gesture.type);
  const ticket = mayWait ? takeTicket() : null;
  if (line.some((later, at) => at && later.gesture.type !== "redraw")) wishFor(ticket, SUPERSEDE);
  sent = { id: sent.id + 1, start, ticket };
  const viewport = Object.assign({}, ...measures.map((measure) => measure()));
  const data = { id: sent.id, ...shown(), gesture, ticket, viewport, drawn: { ...drawn } };
  setProps("gesture", { data });
}

/** @param {{id: number, table?: string, view?: any, message?: string, panels?: any, home?: any, revision?: number, saved?: any, signIn?: boolean, refused?: boolean, stranded?: any}} answer */
export function answered({
  id,
  table,
  view,
  message,
  panels: drawings,
  home,
  revision,
  saved,
  signIn,
  refused,
  stranded,
}) {
  if (id !== sent.id || !line.length) return;
  const { gesture, options, done } = line[0];
  returnTicket(sent.ticket);
  const isBlank = !current.table && !document.querySelector(".home-body");
  if (stranded && isBlank) [home, refused] = [stranded, true];
  else if (message && !options.quiet) notify(message, "problem");
  else if (saved) notify(`Saved. ${saved.summary}.`);
  else if (!["redraw", "pick_cell"].includes(gesture.type)) clearNotice();
  try {
    if (!table && !home) return line.length > 1 || backToShown();
    stillShown = table && !drawings ? (stillShown ?? shown()) : null;
    if (signIn) needSignIn();
    else signedIn();
    const opening = gesture.type.startsWith("open");
    // The entry that is being left remembers where the sheet was.
    if (addressTimer) saveAddress();
    const wanted = view?.sheet?.start ?? 0;
    if (opening || wanted !== sent.start) [start, moving] = [wanted, true];
    current = { table: table ?? "", view: view ?? {} };
    lastEdit = revision ?? 0;
    // A link that could not be shown stays in the history.
    const how = options.history ?? (gesture.type === "open" && !message ? "replace" : "push");
    if (how !== "keep" && !refused && !isOpening(line.slice(1)))
      writeAddress(shown(), how, saved?.number);
    if (stillShown) return;
    const restoreFocus = watchFocus();
    showHome(home);
    if (home) delete drawn.bar; // It lists the files.
    for (const [name, draw] of table ? panels : []) {
      draw(drawings[name]);
      if (drawings[name]) drawn[name] = drawings[name].key;
    }
    if (!opening) restoreFocus();
    if (Number.isInteger(saved?.position)) onRowAdded.forEach((tell) => tell(saved.position));
    refreshTip();
  } finally {
    line.shift();
    sendNext();
    done(message ?? null);
  }
}

/** The gesture that was to draw an earlier one's view has failed. */
function backToShown() {
  if (!stillShown) return;
  [current, stillShown] = [stillShown, null];
  [start, moving] = [current.view.sheet?.start ?? 0, false];
  writeAddress(shown(), "push");
}

/** @param {string} message */
export function unanswered(message) {
  answered({ id: sent.id, message });
}

/** @returns {number | null} The row that the sheet should now go to, if any. */
export function takeMove() {
  const wanted = moving ? start : null;
  moving = false;
  return wanted;
}

/** @param {number} row The sheet's top row after a scroll. */
export function scrolledTo(row) {
  if (moving || row === start || !current.table || current.view.tab) return;
  start = row;
  clearTimeout(addressTimer);
  addressTimer = window.setTimeout(saveAddress, 200);
}

/** @param {number} row A jump is a place that Back returns from. */
export function jumpedTo(row) {
  if (addressTimer) saveAddress();
  [start, moving] = [row, false];
  writeAddress(shown(), "push");
}

function saveAddress() {
  clearTimeout(addressTimer);
  addressTimer = 0;
  if (!isOpening(line)) writeAddress(shown(), "replace");
}

/** After Back, the address is ahead of the view and must be left alone. @param {Waiting[]} gestures */
function isOpening(gestures) {
  return gestures.some(({ gesture }) => gesture.type === "open");
}

export function openAddress() {
  if (location.search === HOME) dispatch({ type: "home" }, { history: "replace" });
  else dispatch({ type: "open", ...readAddress() });
}

addEventListener("popstate", openAddress);
define("reopen", openAddress);
define("gesture", ({ gesture, text, history }) => {
  dispatch(text === undefined ? gesture : { ...gesture, text }, { history });
});
// After a gesture on a whole file, the page that it was made on is opened again.
define("onFile", ({ gesture }) => dispatch({ ...gesture, ...shown() }, { history: "replace" }));

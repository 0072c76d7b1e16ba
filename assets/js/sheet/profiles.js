// Fetches the headers' small charts: first those on the screen, then, if it is cheap, the rest.
import { setBusy } from "../busy.js";
import { ask } from "../server.js";
import { isRemote } from "../waiting.js";
import { sheet } from "./grid.js";

/**
 * @typedef {{left: number, width: number, height: number, selected: number, tip: string}} Bar
 * @typedef {{kind: string, bars: Bar[], captions: string[], tip: string}} Profile
 */

const AT_ONCE = 24;
const AHEAD_AT_ONCE = 3;
const MOST_CELLS_AHEAD = 50e6;
const MOST_COLUMNS_AHEAD = 60;

/** @type {Map<string, {state: string, profile: Profile | null}>} A chart stays until a newer one comes. */
const known = new Map();
/** @type {Set<() => void>} */
const listeners = new Set();
/** @type {{state: string, request: AbortController} | null} */
let fetching = null;

/** @param {string} name */
function keyOf(name) {
  return JSON.stringify([sheet.shown.table, name]);
}

/** @param {string} name */
export function profileOf(name) {
  return known.get(keyOf(name))?.profile;
}

/** @param {() => void} listener Called when charts have come. */
export function onProfiles(listener) {
  listeners.add(listener);
}

export async function fetchProfiles() {
  const state = JSON.stringify([sheet.version, sheet.shown.view.filters]);
  const missing = sheet.columns.filter(
    ({ name, hidden }) => !hidden && known.get(keyOf(name))?.state !== state,
  );
  const drawn = new Set(
    sheet.api.getAllDisplayedVirtualColumns().map((/** @type {any} */ one) => one.getId()),
  );
  const needed = missing.filter(({ id }) => drawn.has(id)).slice(0, AT_ONCE);
  const cheap =
    !isRemote() &&
    !sheet.shown.view.filters &&
    sheet.columns.length <= Math.min(MOST_COLUMNS_AHEAD, MOST_CELLS_AHEAD / sheet.allRows);
  const unseen = missing.filter(({ name }) => !known.has(keyOf(name)));
  const columns = (needed.length || !cheap ? needed : unseen.slice(0, AHEAD_AT_ONCE)).map(
    ({ name }) => name,
  );
  setBusy("headers", needed.length > 0);
  if (fetching && fetching.state !== state) fetching.request.abort();
  if (fetching || !columns.length) return;

  fetching = { state, request: new AbortController() };
  const { signal } = fetching.request;
  const keys = columns.map(keyOf);
  // A header can do without its chart, and the rows will say if the server has gone.
  const profiles = await ask("profiles", sheet.shown, { columns }, signal).catch(() => []);
  if (profiles.length || !signal.aborted)
    keys.forEach((key, at) => known.set(key, { state, profile: profiles[at] ?? null }));
  fetching = null;
  listeners.forEach((listener) => listener());
  fetchProfiles();
}

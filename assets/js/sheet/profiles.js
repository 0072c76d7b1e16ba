// Fetches the headers' small charts, for the columns that are on the screen.
import { setBusy } from "../busy.js";
import { ask } from "../server.js";
import { sheet } from "./grid.js";

/**
 * @typedef {{left: number, width: number, height: number, tip: string}} Bar
 * @typedef {{kind: string, bars: Bar[], captions: string[], tip: string}} Profile
 */

const AT_ONCE = 24;
/** @type {Map<string, Profile>} */
const known = new Map();
/** @type {Map<string, Set<() => void>>} Headers that wait, by column. */
const wanted = new Map();
let fetching = false;

/** @param {string} name */
function keyOf(name) {
  return JSON.stringify([sheet.shown.table, name]);
}

/** @param {string} name @returns {Profile | undefined} */
export function useProfile(name) {
  const [, redraw] = window.React.useReducer((/** @type {number} */ count) => count + 1, 0);
  const key = keyOf(name);
  window.React.useEffect(() => {
    if (known.has(key)) return redraw();
    const waiting = wanted.get(name) ?? new Set();
    wanted.set(name, waiting.add(redraw));
    if (!fetching) fetchWanted();
    return () => waiting.delete(redraw);
  }, [key]);
  return known.get(key);
}

async function fetchWanted() {
  fetching = true;
  setBusy("headers", true);
  // The other headers of this screen are drawn in a moment, and share the request.
  await new Promise((resolve) => setTimeout(resolve));
  while (wanted.size) {
    const batch = [...wanted].slice(0, AT_ONCE);
    for (const [name] of batch) wanted.delete(name);
    const columns = batch.filter(([, waiting]) => waiting.size).map(([name]) => name);
    const keys = columns.map(keyOf);
    // A header can do without its chart, and the rows will say if the server has gone.
    const profiles = await ask("profiles", sheet.shown, { columns }).catch(() => []);
    profiles.forEach((/** @type {Profile} */ profile, /** @type {number} */ at) => known.set(keys[at], profile));
    for (const [, waiting] of batch) waiting.forEach((redraw) => redraw());
  }
  fetching = false;
  setBusy("headers", false);
}

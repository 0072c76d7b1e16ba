// The view in the page's address, and the browser's history as the one undo history.

/** @typedef {{table: string, view: any}} Shown */

export const HOME = "?home";
/** Starts a table that is a shared link's token. */
const LINK = "s:";

/** @returns {{table: string | null, view: unknown}} */
export function readAddress() {
  const query = new URLSearchParams(location.search);
  const table = query.has("s") ? LINK + query.get("s") : query.get("table");
  const written = location.hash.match(/^#view=(.*)/s)?.[1];
  try {
    return { table, view: written === undefined ? null : JSON.parse(decodeURIComponent(written)) };
  } catch {
    return { table, view: "cut short" }; // The server says what is wrong with it.
  }
}

/**
 * The view is in the fragment, which has no limit on its length and is not sent to any server.
 * @param {Shown} shown Without a table it is the home page.
 * @param {"push" | "replace"} how
 * @param {number} [edit] The number of the edit that led here, which Undo takes back.
 */
export function writeAddress({ table, view }, how, edit) {
  const query = table.startsWith(LINK) ? `s=${table.slice(LINK.length)}` : `table=${table}`;
  const address = table ? `?${query}#view=${encodeURIComponent(JSON.stringify(view))}` : HOME;
  if (how === "replace") {
    history.replaceState({ step: step() }, "", address);
  } else if (edit || address !== location.search + location.hash) {
    history.pushState({ step: step() + 1 }, "", address);
    sessionStorage.setItem("last step", String(step()));
    sessionStorage.setItem(`edit ${step()}`, String(edit ?? ""));
  }
  showTravel();
}

/** @returns {number} How many of our entries come before this one. */
function step() {
  return history.state?.step ?? 0;
}

/** @param {number} by -1 undoes and 1 redoes. Neither leaves the page. */
export function canTravel(by) {
  return by < 0 ? step() > 0 : step() < Number(sessionStorage.getItem("last step"));
}

/** @param {number} by @returns {number} The edit that lies between here and there, or 0. */
export function editOnTheWay(by) {
  return Number(sessionStorage.getItem(`edit ${step() + Math.max(0, by)}`));
}

/** One that cannot be undone must not block the way to earlier steps. @param {number} by */
export function forgetEdit(by) {
  sessionStorage.removeItem(`edit ${step() + Math.max(0, by)}`);
}

export function showTravel() {
  for (const [selector, by] of /** @type {const} */ ([
    [".undo", -1],
    [".redo", 1],
  ])) {
    document.querySelector(selector)?.setAttribute("aria-disabled", String(!canTravel(by)));
  }
}

if (history.state === null) sessionStorage.removeItem("last step");

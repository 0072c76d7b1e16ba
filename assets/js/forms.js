// Shows a form beside the overview, and turns a submitted one into a gesture.
//
// The dialog is not modal: the numbers that a form is about stay readable, and the browser is
// spared restyling the whole page twice.
import { define } from "./actions.js";
import { setBusy } from "./busy.js";
import { byId, setProps, whenPresent } from "./dash.js";
import { dispatch, shown } from "./state.js";

/** @type {{replacing?: object, group?: object | null}} What the open form is about. */
let subject = {};
/** @type {Element | null} */
let opener = null;
let opened = 0;

function dialog() {
  return /** @type {HTMLDialogElement} */ (byId("form"));
}

define("form", async ({ name, request }) => {
  [subject, opener] = [request, document.activeElement];
  const id = `form-${++opened}`;
  setBusy("form", true);
  setProps(`${name}-request`, { data: { ...request, ...shown(), id } });
  const field = await whenPresent(`#${id} :is(select, input[type="text"], input:not([type]))`);
  dialog().style.left = `${Math.max(8, Math.min(byId("overview").offsetWidth + 8, innerWidth - 388))}px`;
  dialog().show();
  field.focus();
  setBusy("form", false);
});

function close() {
  if (!dialog()?.open) return;
  if (dialog().contains(document.activeElement) && opener instanceof HTMLElement) opener.focus();
  dialog().close();
}

/** A refused form stays open with what was typed. @param {any} gesture */
async function submit(gesture) {
  const problem = await dispatch(gesture, { quiet: true });
  /** @type {Element} */ (dialog().querySelector(".form-error")).textContent = problem;
  if (!problem) close();
  setBusy("form", false);
}

/** @param {number | undefined} submitted @param {...unknown} fields */
export function submitSummary(submitted, ...fields) {
  const [name, column, criteria, of, k] = fields.map((field) => field ?? null);
  const draft = { function: name, column, criteria, of, k };
  if (submitted) submit({ type: "save_summary", draft, replacing: subject.replacing });
}

/**
 * @param {number | undefined} submitted @param {"typed" | "even"} way
 * @param {string | undefined} typed @param {number | undefined} parts
 */
export function submitSplit(submitted, way, typed, parts) {
  const how = way === "even" ? { type: "split_evenly", parts: parts ?? null } : { type: "split_at", typed: typed ?? "" };
  if (submitted) submit({ ...how, group: subject.group });
}

addEventListener("submit", () => setBusy("form", true));
addEventListener("popstate", close);
addEventListener("keydown", ({ key }) => key === "Escape" && close());
addEventListener("click", ({ target }) => target instanceof Element && target.matches(".form-cancel") && close());
// The sheet may be scrolled for a look, but a click in the overview may change what the form is about.
addEventListener("pointerdown", ({ target }) => {
  if (target instanceof Element && target.closest("#overview, #bar, .menu")) close();
});

// Shows a form beside the overview, and turns a submitted one into a gesture.
//
// The dialog is not modal: the numbers that a form is about stay readable, and the browser is
// spared restyling the whole page twice.
import { define } from "./actions.js";
import { setBusy } from "./busy.js";
import { byId, setProps, whenPresent } from "./dash.js";
import { dispatch, shown } from "./state.js";

/** @type {{replacing?: object, group?: object | null}} What the open form is about: more arguments of its gesture. */
let subject = {};
/** @type {Element | null} */
let opener = null;
let opened = 0;

function dialog() {
  return /** @type {HTMLDialogElement} */ (byId("form"));
}

define("form", async ({ name, about = {}, label }) => {
  [subject, opener] = [about, document.activeElement];
  const id = `form-${++opened}`;
  setBusy("form", true);
  setProps(`${name}-request`, { data: { ...about, ...shown(), label, id } });
  const field = await whenPresent(`#${id} :is(select, input[type="text"], input:not([type]))`);
  const beside = shown().view.tab ? 0 : byId("overview").offsetWidth;
  dialog().show();
  dialog().style.left = `${Math.max(8, Math.min(beside + 8, innerWidth - dialog().offsetWidth - 8))}px`;
  field.focus();
  setBusy("form", false);
});

function close() {
  if (!dialog()?.open) return;
  if (dialog().contains(document.activeElement) && opener instanceof HTMLElement) opener.focus();
  dialog().close();
}

/** A refused form stays open with what was typed. @param {SubmitEvent} event */
async function submit(event) {
  const form = event.target;
  event.preventDefault();
  if (!(form instanceof HTMLFormElement)) return;
  const { gesture, ...fields } = Object.fromEntries(new FormData(form));
  setBusy("form", true);
  const problem = await dispatch(
    { type: String(gesture), form: fields, ...(dialog().contains(form) ? subject : {}) },
    { quiet: true },
  );
  /** @type {Element} */ (form.querySelector(".form-error")).textContent = problem;
  if (!problem) close();
  setBusy("form", false);
}

addEventListener("submit", submit);
addEventListener("popstate", close);
addEventListener("keydown", ({ key }) => key === "Escape" && close());
addEventListener(
  "click",
  ({ target }) => target instanceof Element && target.matches(".form-cancel") && close(),
);
// The sheet may be scrolled for a look, but a click in the overview may change what the form is about.
addEventListener("pointerdown", ({ target }) => {
  if (target instanceof Element && target.closest("#overview, #bar, #tabs, .menu")) close();
});

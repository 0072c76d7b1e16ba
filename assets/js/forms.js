// Opens the forms, and turns a submitted one into a gesture.
import { define } from "./actions.js";
import { setBusy } from "./busy.js";
import { setProps, whenPresent } from "./dash.js";
import { dispatch } from "./state.js";

const FIRST_FIELDS = { summary: "#summary-function", split: "#split-typed" };

define("form", async (/** @type {{name: "summary" | "split", request: object}} */ { name, request }) => {
  setProps(`${name}-form-request`, { data: { ...request, at: performance.now() } });
  const field = await whenPresent(FIRST_FIELDS[name]);
  // After the dialog has taken the focus for itself.
  requestAnimationFrame(() => document.activeElement?.matches("input, select") || field.focus());
});

/** A refused form stays open with what was typed. @param {string} name @param {any} gesture */
async function submit(name, gesture) {
  setBusy("form", true);
  const problem = await dispatch(gesture, { quiet: true });
  if (problem) setProps(`${name}-error`, { children: problem });
  else setProps(`${name}-form`, { is_open: false });
  setBusy("form", false);
}

/** @param {number} _ @param {{replacing?: object}} request @param {...unknown} fields */
export function submitSummary(_, { replacing }, ...fields) {
  const [name, column, criteria, of, k] = fields.map((field) => field ?? null);
  const draft = { function: name, column, criteria, of, k };
  submit("summary", { type: "save_summary", draft, replacing });
}

/**
 * @param {number} _ @param {{group: object | null}} request
 * @param {"typed" | "even"} way @param {string} typed @param {number | undefined} parts
 */
export function submitSplit(_, { group }, way, typed, parts) {
  if (way === "even") submit("split", { type: "split_evenly", group, parts: parts ?? null });
  else submit("split", { type: "split_at", group, typed: typed ?? "" });
}

// The strip of findings. They are asked for last, so that they never hold up the table.
import { gesture } from "./actions.js";
import { setBusy } from "./busy.js";
import { byId } from "./dash.js";
import { draw, icon } from "./markup.js";
import { ask } from "./server.js";
import { panel, shown } from "./state.js";

let request = new AbortController();
let table = "";

/** @param {any} content */
function show(content) {
  const label = "Hide what stands out";
  const act = gesture("toggle_findings");
  const close = { type: "button", className: "tool", title: label, "aria-label": label, act };
  const cards = ["div", { className: "finding-cards" }, content];
  draw(byId("findings"), ["Fragment", {}, cards, ["button", close, icon("x-lg")]]);
}

/** @param {string} text */
function saying(text) {
  return ["span", { className: "quiet" }, text];
}

panel("findings", async (drawing) => {
  if (!drawing) return;
  request.abort();
  byId("findings").hidden = !drawing.open;
  setBusy("findings", drawing.open);
  if (!drawing.open) return;
  const { signal } = (request = new AbortController());
  if (table !== shown().table) show(saying("Looking for what stands out…"));
  table = shown().table;
  await new Promise((painted) => requestAnimationFrame(() => setTimeout(painted)));
  const cards = await ask("findings", { table, view: {} }, {}, signal).catch((error) =>
    saying(error.message),
  );
  if (signal.aborted) return;
  show(cards);
  setBusy("findings", false);
});

// Shows the home page over the table, which keeps its size and its place underneath.
import { define } from "./actions.js";
import { byId } from "./dash.js";
import { draw } from "./markup.js";

/** @param {any} markup Nothing, for the table. */
export function showHome(markup) {
  const home = byId("home");
  if (!markup && home.hidden) return;
  home.hidden = !markup;
  for (const sibling of home.parentElement?.querySelectorAll(":scope > :is(header, main, nav)") ??
    [])
    /** @type {HTMLElement} */ (sibling).inert = Boolean(markup);
  draw(home, markup);
  if (markup) document.title = "Sheetlens";
  const asking = home.querySelector(".new-name") ?? home.querySelector(".keep");
  if (asking instanceof HTMLElement) asking.focus();
  if (asking instanceof HTMLInputElement) asking.select();
}

define("enter", ({ box }) => {
  const enter = new KeyboardEvent("keydown", { key: "Enter", bubbles: true });
  document.querySelector(box).dispatchEvent(enter);
});

addEventListener("keydown", ({ key }) => {
  if (key === "Escape")
    /** @type {HTMLElement | null} */ (document.querySelector(".keep"))?.click();
});

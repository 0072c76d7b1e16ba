// The top bar, and the keys that work anywhere on the page.
import { define } from "./actions.js";
import { canTravel, showTravel } from "./address.js";
import { byId } from "./dash.js";
import { draw } from "./markup.js";
import { dispatch, panel, shown } from "./state.js";

panel("bar", (drawing) => {
  if (!drawing) return;
  document.title = `${drawing.title} · Sheetlens`;
  draw(byId("bar"), drawing.markup);
  showTravel();
});

/** @param {{by: number}} action */
function travel({ by }) {
  if (canTravel(by)) history.go(by);
}

define("travel", travel);
define("open", ({ table }) => {
  if (table !== shown().table) dispatch({ type: "open", table }, { history: "push" });
});
define("theme", () => {
  const { dataset } = document.documentElement;
  dataset.bsTheme = dataset.bsTheme === "dark" ? "light" : "dark";
  localStorage.setItem("theme", dataset.bsTheme);
});

addEventListener("keydown", (event) => {
  if (!(event.ctrlKey || event.metaKey) || !shown().table || document.querySelector(":modal"))
    return;
  const key = event.key.toLowerCase();
  const boxes = { f: ".find-text, .search-rows", g: ".go-to-row" }[key] ?? ":not(*)";
  const box = document.querySelector(`#tab-pages > :not([hidden]) :is(${boxes})`);
  if (box instanceof HTMLInputElement) box.select();
  else if (event.target instanceof HTMLInputElement && event.target.value) return;
  else if (key === "z" || key === "y") travel({ by: key === "z" && !event.shiftKey ? -1 : 1 });
  else return;
  event.preventDefault();
});

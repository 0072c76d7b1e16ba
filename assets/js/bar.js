// The top bar, and the keys that work anywhere on the page.
import { define } from "./actions.js";
import { canTravel, editOnTheWay, forgetEdit, showTravel } from "./address.js";
import { setBusy } from "./busy.js";
import { byId } from "./dash.js";
import { draw } from "./markup.js";
import { dispatch, panel, shown } from "./state.js";

panel("bar", (drawing) => {
  if (!drawing) return;
  document.title = `${drawing.title} · Sheetlens`;
  draw(byId("bar"), drawing.markup);
  document.body.classList.toggle("read-only", drawing.readOnly);
  document.body.classList.toggle("by-link", drawing.byLink);
  document.body.classList.toggle("remote", drawing.remote);
  showTravel();
});

let travels = Promise.resolve();
let unfinished = 0;

/** Unlike the browser's Back and Forward, these take edits back too. @param {{by: number}} action */
function travel({ by }) {
  setBusy("travel", ++unfinished > 0);
  travels = travels.then(() => stepBy(by)).finally(() => setBusy("travel", --unfinished > 0));
}

/** @param {number} by */
async function stepBy(by) {
  if (!canTravel(by)) return;
  const number = editOnTheWay(by);
  const refusal =
    number && (await dispatch({ type: "undo_edit", number, redo: by > 0 }, { history: "keep" }));
  if (refusal) return forgetEdit(by);
  history.go(by);
  await new Promise((arrived) => addEventListener("popstate", arrived, { once: true }));
}

const PAPER = { width: 1030, height: 700 };
addEventListener("beforeprint", () => {
  const zoom = Math.min(1, PAPER.width / innerWidth, PAPER.height / innerHeight);
  const sizes = {
    "window-width": `${innerWidth}px`,
    "window-height": `${innerHeight}px`,
    "paper-zoom": zoom,
  };
  for (const [name, size] of Object.entries(sizes))
    document.body.style.setProperty(`--${name}`, String(size));
});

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
  const boxes = { f: ".find-text, .search-rows", g: ".go-to-row, .name-box" }[key] ?? ":not(*)";
  const box = document.querySelector(`#tab-pages > :not([hidden]) :is(${boxes})`);
  if (box instanceof HTMLInputElement) box.select();
  else if (event.target instanceof HTMLInputElement && event.target.value) return;
  else if (key === "z" || key === "y") travel({ by: key === "z" && !event.shiftKey ? -1 : 1 });
  else return;
  event.preventDefault();
});

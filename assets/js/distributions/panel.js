// Shows the Distributions tab.
import { byId } from "../dash.js";
import { components, draw, toReact } from "../markup.js";
import { plot } from "../plots.js";
import { drawn, panel, redraw } from "../state.js";
import "./brush.js";
import { showTable } from "./table.js";

const ASK_AGAIN_AFTER = 500;
let timer = 0;
/** @type {any} */
let lastFigure = null;

const isDark = () => document.documentElement.dataset.bsTheme === "dark";

/** @param {() => void} changed */
function watchTheme(changed) {
  const observer = new MutationObserver(changed);
  observer.observe(document.documentElement, { attributeFilter: ["data-bs-theme"] });
  return () => observer.disconnect();
}

/** @param {{light: any, dark: any}} properties */
components.Themed = function Themed({ light, dark }) {
  return toReact(window.React.useSyncExternalStore(watchTheme, isDark) ? dark : light);
};
watchTheme(() => lastFigure && plotInTheme(lastFigure));

panel("distributions", (drawing) => {
  if (!drawing) return;
  draw(byId("spread-tools"), drawing.tools);
  draw(byId("spread-message"), drawing.message);
  draw(byId("show-me"), drawing.showMe);
  for (const id of ["spread-table", "spread-picture", "spread-side"])
    byId(id).inert = Boolean(drawing.message || drawing.showMe);
  showTable(drawing.table);
  draw(byId("spread-side"), drawing.side);
  draw(byId("spread-overlay"), drawing.overlay);
  byId("spread-picture").classList.toggle("titled", Boolean(drawing.titled));
  // The filter panel may yet change its width in this round.
  if (drawing.figure) queueMicrotask(() => plotInBox(drawing.figure));
  clearTimeout(timer);
  // Asking is also what keeps the clustering alive.
  if (drawing.waiting) timer = window.setTimeout(askAgain, ASK_AGAIN_AFTER);
});

/** @param {any} figure */
function plotInBox({ data, layout }) {
  const { clientWidth: width, clientHeight: height } = byId("spread-box");
  lastFigure = { data, layout: { ...layout, width, height } };
  plotInTheme(lastFigure);
}

/** @param {any} figure */
function plotInTheme({ data, layout }) {
  const inTheme = (/** @type {any} */ trace) =>
    isDark() ? { ...trace, colorscale: trace.meta.dark } : trace;
  plot(byId("spread-chart"), { data: data.map(inTheme), layout });
}

function askAgain() {
  delete drawn.distributions;
  if (!byId("distributions").hidden) redraw();
}

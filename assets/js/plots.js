// Draws Plotly figures. Unlike dcc.Graph this is synchronous, so a figure appears in the same
// frame as the words that belong to it.
import { setBusy } from "./busy.js";
import { byId, whenPresent } from "./dash.js";
import { hideTip, showTip } from "./tips.js";

const CONFIG = { displayModeBar: false, showSendToCloud: false, doubleClick: false };

/** @type {Map<HTMLElement, object>} Figures that came before Plotly did. */
const early = new Map();
/** @type {any[] | null} The custom data of the mark under the pointer. Its first item is the tip. */
export let hovered = null;

// The first request goes out before the browser is busy with Plotly's five megabytes.
whenPresent("#grid .ag-root").then(() => document.head.append(script));
const script = document.createElement("script");
script.src = byId("plotly").getAttribute("href") ?? "";
export const whenPlotly = new Promise((loaded) => (script.onload = loaded)).then(() => {
  for (const [into, figure] of early) plot(into, figure);
  setBusy("plotly", false);
});
setBusy("plotly", true);

/** @param {any} into @param {object} figure */
export function plot(into, figure) {
  if (!window.Plotly) return void early.set(into, figure);
  const first = !into.on;
  unhover();
  window.Plotly.react(into, {
    ...figure,
    config: { ...CONFIG, plotGlPixelRatio: devicePixelRatio },
  });
  if (!first) return;
  into.on("plotly_hover", (/** @type {any} */ { points, event }) => {
    hovered = points[0].customdata;
    showTip(points[0].customdata[0], event);
  });
  into.on("plotly_unhover", unhover);
}

function unhover() {
  hovered = null;
  hideTip();
}

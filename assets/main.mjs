// Starts the page, and names the functions that Dash's callbacks hand their answers to.
import { drawBar } from "./js/bar.js";
import { giveUp } from "./js/busy.js";
import { whenPresent } from "./js/dash.js";
import { submitSplit, submitSummary } from "./js/forms.js";
import { notify } from "./js/notices.js";
import { drawOverview, startOverview } from "./js/overview/panel.js";
import { UNREACHABLE } from "./js/server.js";
import { drawSheet } from "./js/sheet/panel.js";
import { gestureDone, gestureFailed, openAddress } from "./js/state.js";

/** @param {{message: string}} trouble */
function trouble({ message }) {
  giveUp();
  notify(message, "problem");
}

/**
 * Dash calls this after every callback, also one that never reached the server.
 * @param {{output: string}} callback
 * @param {{error?: unknown}} result
 */
function resolved(callback, result) {
  if (!result.error) return;
  if (callback.output === "gestures-done.data") gestureFailed(UNREACHABLE);
  else trouble({ message: UNREACHABLE });
}

const answers = {
  drawBar,
  drawOverview,
  drawSheet,
  gestureDone,
  submitSplit,
  submitSummary,
  trouble,
};
window.dash_clientside ??= {};
window.dash_clientside.sheetlens = { ...answers, resolved };

await whenPresent("#app");
startOverview();
openAddress();

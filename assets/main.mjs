// Starts the page, and names the functions that Dash's callbacks hand their answers to.
import "./js/bar.js";
import { setBusy } from "./js/busy.js";
import { whenPresent } from "./js/dash.js";
import "./js/tabs.js";
import "./js/filters/panel.js";
import "./js/forms.js";
import "./js/exports.js";
import { previewed, unpreviewed } from "./js/importing.js";
import { notify } from "./js/notices.js";
import { startOverview } from "./js/overview/panel.js";
import { UNREACHABLE } from "./js/server.js";
import "./js/pictures.js";
import "./js/sharing.js";
import "./js/sheet/panel.js";
import { answered, openAddress, unanswered } from "./js/state.js";
import "./js/uploads.js";
import "./js/warehouses.js";

/**
 * Dash calls this after every callback, also one that never reached the server.
 * @param {{output: string}} callback
 * @param {{error?: unknown}} result
 */
function resolved(callback, result) {
  if (!result.error) return;
  setBusy("form", false);
  if (callback.output === "answer.data") unanswered(UNREACHABLE);
  else if (callback.output === "import-answer.data") unpreviewed(UNREACHABLE);
  else notify(UNREACHABLE, "problem");
}

const loadedTabs = new Set(["explore"]);

/** A tab's scripts are loaded when it is first shown. @param {any} answer */
function arrived(answer) {
  const tab = answer.view?.tab ?? "explore";
  if (loadedTabs.has(tab)) return answered(answer);
  import(`./js/${tab}/panel.js`).then(
    () => loadedTabs.add(tab) && answered(answer),
    () => unanswered("This tab could not be loaded. Reload the page."),
  );
}

window.dash_clientside ??= {};
window.dash_clientside.sheetlens = { answered: arrived, previewed, resolved };

await whenPresent("#app");
startOverview();
openAddress();

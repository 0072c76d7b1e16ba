// Starts the page, and names the functions that Dash's callbacks hand their answers to.
import "./js/bar.js";
import { setBusy } from "./js/busy.js";
import { whenPresent } from "./js/dash.js";
import "./js/findings.js";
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

const SERVER_FAULT = "Something went wrong on the server. Its log says where.";

/**
 * Dash calls this after every callback, also one that never reached the server.
 * @param {{output: string}} callback
 * @param {{error?: any}} result
 */
function resolved(callback, result) {
  if (!result.error) return;
  const message = result.error.status === 500 ? SERVER_FAULT : UNREACHABLE;
  if (callback.output === "answer.data") unanswered(message);
  else if (callback.output === "import-answer.data") unpreviewed(message);
  else refused({ message });
}

/** @param {{message: string}} refusal */
function refused({ message }) {
  setBusy("form", false);
  notify(message, "problem");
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
window.dash_clientside.sheetlens = { answered: arrived, previewed, refused, resolved };

await whenPresent("#app");
startOverview();
openAddress();

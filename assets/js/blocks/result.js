// The live result, and the preview that stands in for it while a drop target is hovered.
import { setBusy } from "../busy.js";
import { byId } from "../dash.js";
import { draw } from "../markup.js";
import { ask } from "../server.js";
import { shown } from "../state.js";

const HOVER_PAUSE = 120;
/** @type {any} */
let result = null;
let turn = 0;

export function isPreview() {
  return byId("rich-result").classList.contains("preview");
}

/** Ends any preview. @param {any} [markup] A newer result. */
export function showResult(markup) {
  const needed = markup || isPreview();
  result = markup ?? result;
  stopAsking();
  byId("rich-result").classList.remove("preview");
  if (needed) draw(byId("rich-result"), result);
}

/** The preview stays until the drop's own result comes. */
export function stopAsking() {
  turn++;
  setBusy("preview", false);
}

/** @param {{load: object, target: object}} drop */
export async function preview({ load, target }) {
  const own = ++turn;
  setBusy("preview", true);
  await new Promise((resolve) => setTimeout(resolve, HOVER_PAUSE));
  if (own !== turn) return;
  const { clientWidth: width, clientHeight: height } = byId("rich-result");
  const markup = await ask("preview", shown(), { load, target, width, height }).catch(
    ({ message }) => ["p", { className: "empty" }, message],
  );
  if (own !== turn) return;
  byId("rich-result").classList.add("preview");
  draw(byId("rich-result"), markup);
  setBusy("preview", false);
}

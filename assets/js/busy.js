// What the page is waiting for. While there is anything, the body has `data-busy`.

const SHOW_AFTER = 300;
const waiting = new Set();
const progress = document.body.appendChild(document.createElement("div"));
progress.className = "working";
progress.hidden = true;
let timer = 0;

/** @param {string} what @param {boolean} busy */
export function setBusy(what, busy) {
  if (busy) waiting.add(what);
  else waiting.delete(what);
  if (waiting.size) {
    document.body.dataset.busy = [...waiting].join(" ");
    timer ||= window.setTimeout(() => (progress.hidden = false), SHOW_AFTER);
  } else {
    delete document.body.dataset.busy;
    clearTimeout(timer);
    [timer, progress.hidden] = [0, true];
  }
}

setBusy("gesture", true);

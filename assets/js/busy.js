// What the page is waiting for. While there is anything, the body has `data-busy`.

const waiting = new Set(["gesture"]);

/** @param {string} what @param {boolean} busy */
export function setBusy(what, busy) {
  if (busy) waiting.add(what);
  else waiting.delete(what);
  if (waiting.size) document.body.dataset.busy = [...waiting].join(" ");
  else delete document.body.dataset.busy;
}

export function giveUp() {
  for (const what of [...waiting]) setBusy(what, false);
}

setBusy("gesture", true);

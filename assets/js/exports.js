// Saves a view as a file.
import { define } from "./actions.js";
import { setBusy } from "./busy.js";
import { notify } from "./notices.js";
import { shown } from "./state.js";
import { isRemote, returnTicket, takeTicket } from "./waiting.js";

const KEPT_FOR = 60_000;
const FILE_ENDING = /(\.(csv|tsv|txt|xls[xmb]?|ods|parquet|jsonl?|gz|zip))+(?= › |$)/i;

/** @param {Blob} content @param {string} ending @param {boolean} isWholeFile */
export function save(content, ending, isWholeFile = false) {
  const title = document.title.replace(/ · Sheetlens$/, "");
  const parts = title.replace(FILE_ENDING, "").split(" › ");
  const name = isWholeFile ? parts[0] : parts.join(" - ");
  const href = URL.createObjectURL(content);
  Object.assign(document.createElement("a"), { href, download: `${name}.${ending}` }).click();
  setTimeout(() => URL.revokeObjectURL(href), KEPT_FOR);
}

define("export", async ({ what, ending, caveat }) => {
  setBusy("export", true);
  const ticket = isRemote() ? takeTicket() : null;
  try {
    const response = await fetch(`_export/${what}`, {
      method: "POST",
      headers: { "Content-Type": "application/json" },
      body: JSON.stringify({ ...shown(), ticket }),
    });
    if (response.headers.get("Content-Type") === "application/json")
      notify((await response.json()).message, "problem");
    else if (!response.ok) throw new Error();
    else {
      save(await response.blob(), ending ?? what.split(".").at(-1), what === "workbook");
      if (caveat) notify(caveat, "problem");
    }
  } catch {
    const advice = ticket ? "Press Refresh and try again." : "Try again, or try CSV.";
    notify(`The export was cut off, so nothing is saved. ${advice}`, "problem");
  }
  returnTicket(ticket);
  setBusy("export", false);
});

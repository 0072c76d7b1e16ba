// Saves a view as a file.
import { define } from "./actions.js";
import { setBusy } from "./busy.js";
import { notify } from "./notices.js";
import { shown } from "./state.js";

const KEPT_FOR = 60_000;

/** @param {Blob} content @param {string} ending */
export function save(content, ending) {
  const name = document.title.replace(/ · Sheetlens$/, "").replace(/\.\w{2,7}( › .*)?$/, "");
  const href = URL.createObjectURL(content);
  Object.assign(document.createElement("a"), { href, download: `${name}.${ending}` }).click();
  setTimeout(() => URL.revokeObjectURL(href), KEPT_FOR);
}

define("export", async ({ what, ending, caveat }) => {
  setBusy("export", true);
  try {
    const response = await fetch(`_export/${what}`, {
      method: "POST",
      headers: { "Content-Type": "application/json" },
      body: JSON.stringify(shown()),
    });
    if (response.headers.get("Content-Type") === "application/json")
      notify((await response.json()).message, "problem");
    else if (!response.ok) throw new Error();
    else {
      save(await response.blob(), ending ?? what.split(".").at(-1));
      if (caveat) notify(caveat, "problem");
    }
  } catch {
    notify("The export was cut off, so nothing is saved. Try again, or try CSV.", "problem");
  }
  setBusy("export", false);
});

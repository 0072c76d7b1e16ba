// Puts text on the clipboard.
import { define } from "./actions.js";
import { notify } from "./notices.js";

/**
 * @param {Record<string, string>} flavours Text by media type.
 * @param {string} done What to say afterwards.
 */
export async function copy(flavours, done) {
  // The older way also works on a page without HTTPS, and keeps HTML as it is.
  /** @param {ClipboardEvent} event */
  const fill = (event) => {
    for (const [type, text] of Object.entries(flavours)) event.clipboardData?.setData(type, text);
    event.preventDefault();
  };
  document.addEventListener("copy", fill);
  const copied = document.execCommand("copy");
  document.removeEventListener("copy", fill);
  try {
    if (!copied) await navigator.clipboard.writeText(flavours["text/plain"]);
    notify(done);
  } catch {
    notify("The browser did not allow copying. Try again.", "problem");
  }
}

define("copyText", ({ text }) => copy({ "text/plain": text }, "Copied."));

// The share dialog, named views, and signing in and out.
import { define } from "./actions.js";
import { copy } from "./clipboard.js";
import { byId } from "./dash.js";
import { components, draw, h } from "./markup.js";
import { closeMenu } from "./menu.js";
import { notify } from "./notices.js";
import { signIn } from "./sign-in.js";
import { dispatch, panel } from "./state.js";

function dialog() {
  return /** @type {HTMLDialogElement} */ (byId("share"));
}

/** @param {string} token */
function addressOf(token) {
  return `${location.origin}${location.pathname}?s=${token}`;
}

/** @param {{token: string}} link */
function copyLink({ token }) {
  copy({ "text/plain": addressOf(token) }, "The link is copied.");
}

/** @param {{token: string}} properties */
components.LinkBox = ({ token }) =>
  h("input", {
    className: "form-control link-address",
    "aria-label": "The link",
    readOnly: true,
    value: addressOf(token),
    onFocus: (/** @type {any} */ { target }) => target.select(),
  });

panel("share", (drawing) => {
  if (!drawing) return;
  draw(dialog(), drawing.markup);
  if (!dialog().open) dialog().showModal();
  if (drawing.made) copyLink({ token: drawing.made });
});

define("copyLink", copyLink);
define("closeShare", () => dialog().close());
// The next opening starts from empty fields.
addEventListener("close", ({ target }) => target === dialog() && draw(dialog(), null), true);
addEventListener("popstate", () => dialog().close());
define("keepView", async ({ text }) => {
  if (await dispatch({ type: "keep_view", text })) return;
  closeMenu();
  notify(`Kept as “${text.trim()}”.`);
});
define("print", () => print());
define("signIn", signIn);
define("signOut", async () => {
  await fetch("_auth/logout", { method: "POST" });
  sessionStorage.clear();
  sessionStorage.setItem("asked to sign in", "yes");
  location.assign("./");
});

// The import panel. It holds a draft of choices, and asks the server what each would read.
import { define } from "./actions.js";
import { setBusy } from "./busy.js";
import { byId, setProps, whenPresent } from "./dash.js";
import { draw } from "./markup.js";
import { dispatch, shown } from "./state.js";

/**
 * @typedef {object} Panel
 * @property {string} table
 * @property {any} [draft] Nothing until the server has said what is chosen now.
 * @property {string} [title]
 * @property {any} [fields]
 * @property {any} [preview]
 * @property {string} [message]
 * @property {"preview" | "apply"} [awaited]
 */

/** @type {Panel | null} */
let panel = null;
let asked = 0;

function dialog() {
  return /** @type {HTMLDialogElement} */ (byId("import"));
}

/** @param {"preview" | "apply"} wish */
function ask(wish) {
  if (!panel) return;
  panel.awaited = wish;
  const view = shown().table === panel.table ? shown().view : null;
  setProps("import-request", {
    data: { id: ++asked, wish, table: panel.table, draft: panel.draft, view },
  });
  show();
}

/** A refused draft leaves the last good preview in sight. @param {any} answer */
export function previewed({ id, message, table, view, draft, ...drawing }) {
  if (id !== asked || !panel) return;
  if (table) {
    dispatch(
      { type: "open", table, view },
      { history: table === shown().table ? "replace" : "push" },
    );
    return dialog().close();
  }
  Object.assign(panel, drawing, { message, awaited: undefined, draft: panel.draft ?? draft });
  show();
}

/** @param {string} message */
export function unpreviewed(message) {
  previewed({ id: asked, message });
}

function show() {
  setBusy("import", Boolean(panel?.awaited));
  if (!panel) return;
  const { title, fields, preview, message, awaited, draft } = panel;
  /** @param {string} className @param {string} label @param {string} does @param {boolean} can */
  const button = (className, label, does, can) => [
    "button",
    { className: `tool ${className}`, act: { do: does }, disabled: !can },
    label,
  ];
  const waiting = ["p", { className: "empty" }, message ? "" : "Reading the file…"];
  const status = { preview: "Reading…", apply: "Saving…", "": "" }[awaited ?? ""];
  draw(dialog(), [
    "Fragment",
    {},
    [
      "h2",
      { id: "import-title", className: "clip" },
      title ? `How ${title} is read` : "How it is read",
    ],
    ["div", { className: "import-fields", key: panel.table }, fields],
    ["div", { className: `import-preview ${message ? "stale" : ""}` }, preview ?? waiting],
    [
      "footer",
      {},
      button("import-reset", "Make all automatic", "resetDraft", Boolean(draft)),
      ["span", { className: "import-problem", role: "alert" }, message],
      ["span", { className: "quiet", role: "status" }, status],
      button("import-cancel", "Cancel", "closeImport", awaited !== "apply"),
      button(
        "primary import-apply",
        "Apply",
        "applyDraft",
        draft && !message && awaited !== "apply",
      ),
    ],
  ]);
}

define("import", ({ table }) => {
  panel = { table };
  ask("preview");
  dialog().showModal();
});
define("draft", ({ field, column, text }) => {
  if (!panel?.draft || panel.awaited === "apply") return;
  const types = Object.entries({ ...panel.draft.types, [column]: text }).filter(([, type]) => type);
  panel.draft = { ...panel.draft, [field]: field === "types" ? Object.fromEntries(types) : text };
  ask("preview");
});
define("resetDraft", () => {
  if (!panel) return;
  // The boxes follow the answer only if it differs from the last, and a refused text does not.
  for (const box of dialog().querySelectorAll("input")) box.value = "";
  panel.draft = { types: {} };
  ask("preview");
});
define("applyDraft", () => {
  if (!panel) return;
  // A box tells of what was typed only after a pause.
  for (const field of ["range", "skipped_rows"]) {
    const box = dialog().querySelector(`.import-${field}`);
    if (box instanceof HTMLInputElement) panel.draft[field] = box.value;
  }
  ask("apply");
});
define("closeImport", () => dialog().close());

whenPresent("#import").then(() => {
  dialog().addEventListener("cancel", (event) => {
    if (panel?.awaited === "apply") event.preventDefault();
  });
  dialog().onclose = () => {
    panel = null;
    draw(dialog(), null);
    setProps("import-request", { data: { id: ++asked, wish: "close" } });
    show();
  };
});
addEventListener("popstate", () => dialog()?.close());

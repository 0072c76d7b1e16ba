// The list of fields, and the menu that does all that a drag can.
import { define, gesture } from "../actions.js";
import { setBusy } from "../busy.js";
import { components, h, icon, toReact } from "../markup.js";
import { openMenu } from "../menu.js";
import { notify } from "../notices.js";
import { ask } from "../server.js";
import { dispatch, shown } from "../state.js";

/** @typedef {{column: string | null, symbol: string, amount: boolean}} Field */

const MOST_LISTED = 150;
const ROWS = "Number of rows";

/** @param {Field} field */
function row({ column, symbol, amount }) {
  const [name, load] = [column ?? ROWS, column === null ? {} : { column }];
  const add = gesture("drop", { load, target: {} });
  const pill = {
    className: amount ? "pill amount" : "pill",
    title: `${name}: drag it, or double-click to add it`,
    "data-load": JSON.stringify(load),
    twice: add,
    onKeyDown: (/** @type {KeyboardEvent} */ { key }) => key === "Enter" && dispatch(add.gesture),
  };
  const more = {
    className: "tool place-field",
    act: { do: "place", load },
    "aria-label": `Add ${name} to…`,
    "aria-haspopup": "menu",
  };
  return toReact([
    "div",
    { className: "field-row", key: name + amount },
    ["button", pill, icon(symbol), ["span", { className: "clip" }, name]],
    ["button", more, icon("plus-lg")],
  ]);
}

/** @param {{fields: Field[]}} properties */
components.FieldList = function FieldList({ fields }) {
  const [text, setText] = window.React.useState("");
  const found = fields.filter(({ column }) =>
    (column ?? ROWS).toLowerCase().includes(text.toLowerCase()),
  );
  const search = h("input", {
    className: "text-box",
    type: "search",
    placeholder: "Search fields",
    "aria-label": "Search fields",
    onChange: (/** @type {any} */ { target }) => setText(target.value),
  });
  const parts = [false, true].flatMap((amounts) => {
    const own = found.filter(({ amount }) => amount === amounts);
    const rest = own.length - MOST_LISTED;
    return [
      own.length > 0 && h("h2", { key: `h${amounts}` }, amounts ? "To calculate" : "To group by"),
      ...own.slice(0, MOST_LISTED).map(row),
      rest > 0 &&
        h(
          "p",
          { className: "hint", key: `p${amounts}` },
          `Search to see ${rest.toLocaleString("en")} more.`,
        ),
    ];
  });
  const none = !found.length && h("p", { className: "hint" }, "No field has that name.");
  return h(window.React.Fragment, null, search, h("div", { className: "field-rows" }, parts, none));
};

define("place", async ({ load }, from) => {
  // From another menu, which has closed and given the focus back to what opened it.
  const opener = from.closest(".menu") ? document.activeElement : from;
  setBusy("place", true);
  try {
    openMenu(
      await ask("targets", shown(), { load, as_menu: true }),
      /** @type {HTMLElement} */ (opener),
    );
  } catch (error) {
    notify(/** @type {Error} */ (error).message, "problem");
  }
  setBusy("place", false);
});

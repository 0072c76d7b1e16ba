// The one pop-up menu, and the searchable list of columns that can fill it.
import { define, gesture } from "./actions.js";
import { components, draw, h, icon, toReact } from "./markup.js";

/** @typedef {import("./markup.js").Markup} Markup */

const MOST_LISTED = 200;
const TYPE_ICONS = {
  text: "fonts",
  boolean: "check2-square",
  date: "calendar3",
  datetime: "calendar3",
  time: "clock",
};

const popup = document.body.appendChild(document.createElement("div"));
popup.className = "menu";
popup.popover = "manual";
popup.role = "menu";
popup.tabIndex = -1;
/** @type {HTMLElement | null} */
let opener = null;
/** @type {HTMLElement} */
let lastOpener;

/** @param {any[]} items @param {HTMLElement} [from] A second click on it closes the menu. Left out, the last menu's place. */
export function openMenu(items, from = lastOpener) {
  const reopened = opener === from;
  closeMenu();
  if (reopened) return;
  opener = lastOpener = from;
  from.ariaExpanded = "true";
  popup.showPopover();
  draw(popup, ["Fragment", { key: performance.now() }, ...items]);
  const anchor = from.getBoundingClientRect();
  const { width, height } = popup.getBoundingClientRect();
  const fitsBelow = anchor.bottom + height + 12 <= innerHeight;
  popup.style.left = `${Math.max(8, Math.min(anchor.left, innerWidth - width - 8))}px`;
  popup.style.top = `${fitsBelow ? anchor.bottom + 4 : Math.max(8, anchor.top - height - 4)}px`;
  (popup.querySelector("input") ?? popup).focus();
}

export function closeMenu() {
  if (!opener) return;
  if (popup.contains(document.activeElement)) opener.focus({ preventScroll: true });
  opener.ariaExpanded = "false";
  opener = null;
  popup.hidePopover();
}

/**
 * As `item` in dashboard/panels/markup.py.
 * @param {string} label @param {any} act @param {string} symbol @param {string} [hint]
 * @returns {Markup}
 */
export function item(label, act, symbol = "", hint = undefined) {
  const properties = {
    className: "menu-item",
    type: "button",
    role: "menuitem",
    act,
    disabled: !act,
  };
  const more = hint && ["span", { className: "menu-hint" }, hint];
  return ["button", properties, icon(symbol), ["span", { className: "menu-label" }, label], more];
}

/** @type {Markup} */
export const DIVIDER = ["hr", { className: "menu-divider" }];

/**
 * @param {{columns: {name: string, type: string}[], row: (column: any) => any}} properties
 */
components.ColumnList = function ColumnList({ columns, row }) {
  const [text, setText] = window.React.useState("");
  const found = columns.filter(({ name }) => name.toLowerCase().includes(text.toLowerCase()));
  const search = h("input", {
    className: "text-box",
    placeholder: "Search columns",
    "aria-label": "Search columns",
    onChange: (/** @type {any} */ event) => setText(event.target.value),
    onKeyDown: (/** @type {KeyboardEvent} */ event) => {
      if (event.key !== "Enter") return;
      event.preventDefault();
      /** @type {HTMLElement | null} */ (popup.querySelector(".menu-list .menu-item"))?.click();
    },
  });
  // An exact name goes first, so that Enter picks it.
  found.sort((a, b) => Number(b.name === text) - Number(a.name === text));
  const rest = found.length - MOST_LISTED;
  const note =
    rest > 0 ? `Search to see ${rest.toLocaleString("en")} more.` : "No column has that name.";
  const list = found
    .slice(0, MOST_LISTED)
    .map((column) => h(window.React.Fragment, { key: column.name }, toReact(row(column))));
  const foot = (rest > 0 || !found.length) && h("p", { className: "menu-text quiet" }, note);
  return h(window.React.Fragment, null, search, h("div", { className: "menu-list" }, list, foot));
};

/**
 * @param {{name: string, type: string}[]} columns
 * @param {{gesture: any, apartFrom: string[], chosen: string[], items: Markup[]}} pick
 * @param {HTMLElement} from
 */
export function pickColumn(
  columns,
  { gesture: { type, ...given }, apartFrom = [], chosen, items = [] },
  from,
) {
  /** @param {{name: string, type: string}} column */
  const row = ({ name, type: kind }) => {
    const symbol = chosen.includes(name) ? "check2" : (TYPE_ICONS[kind] ?? "123");
    return item(name, gesture(type, { ...given, column: name }), symbol);
  };
  const offered = columns.filter(({ name }) => !apartFrom.includes(name));
  openMenu(
    [["ColumnList", { columns: offered, row }], items.length ? DIVIDER : null, ...items],
    from,
  );
}

popup.addEventListener("keydown", (event) => {
  const sideways = event.target instanceof HTMLInputElement ? {} : { ArrowRight: 1, ArrowLeft: -1 };
  const step = { ArrowDown: 1, ArrowUp: -1, ...sideways }[event.key];
  if (event.key === "Enter" && document.activeElement?.matches(".options input"))
    setTimeout(closeMenu);
  if (step) {
    const stops = [...popup.querySelectorAll('input, a, button:enabled:not([tabindex="-1"])')];
    const now = stops.findIndex((stop) => stop === document.activeElement);
    /** @type {HTMLElement | undefined} */ (
      stops.at((Math.max(now, step < 0 ? 0 : -1) + step) % stops.length)
    )?.focus();
  } else if (event.key === "Escape" || event.key === "Tab") {
    closeMenu();
  } else {
    return;
  }
  event.preventDefault();
});
// Before the item's own action, which may open a form and move the focus there.
popup.addEventListener(
  "click",
  ({ target }) => target instanceof Element && target.closest("button, a") && closeMenu(),
  true,
);
for (const type of ["pointerdown", "wheel"]) {
  addEventListener(
    type,
    ({ target }) => {
      const within = target instanceof Node && (popup.contains(target) || opener?.contains(target));
      if (!within) closeMenu();
    },
    { capture: true, passive: true },
  );
}
addEventListener("popstate", closeMenu);
define("menu", ({ items }, from) => openMenu(items, from));

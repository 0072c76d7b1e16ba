// Runs in the page. It makes one random gesture of those that the page offers.

const LEFT_OUT = [
  "[inert], .add-data, .views, .history, .export-rich, .clear-blocks, .change-role",
  ".search-groups, .result, .filter-key, .widget-close, .group-jump",
].join();
const CHANGES_THE_DATA = /^(Delete column|Rename|Add a column|Hide)/;

/** @param {number[]} chances Each from 0 to below 1. */
window.clickSomething = ([place, kind, which, option]) => {
  const pick = (list, chance) => list[Math.floor(chance * list.length)];
  const open = document.querySelector(".menu:popover-open, dialog[open]");
  const panel = place < 0.2 ? "#filters" : "#tab-pages > :not([hidden])";
  const within = open ?? document.querySelector(panel);
  const offered = [...within.querySelectorAll("button:enabled, select, .header-name")].filter(
    (one) =>
      one.checkVisibility() && !one.closest(LEFT_OUT) && !CHANGES_THE_DATA.test(one.textContent),
  );
  // By kind, or the many intervals would crowd out the menus. A menu's entries are all alike.
  const kinds = Object.groupBy(offered, (one) => (open?.matches(".menu") ? "" : one.className));
  const fields = offered.filter((one) => one.matches(".place-field"));
  const chosen = pick(
    place > 0.65 && fields.length ? fields : (pick(Object.values(kinds), kind) ?? []),
    which,
  );
  if (chosen?.matches("select")) {
    chosen.selectedIndex = Math.floor(option * chosen.length);
    chosen.dispatchEvent(new Event("change", { bubbles: true }));
  } else if (chosen?.matches(".field-row .pill")) {
    chosen.dispatchEvent(new MouseEvent("dblclick", { bubbles: true }));
  } else if (chosen) {
    chosen.click();
  } else {
    within.dispatchEvent(new KeyboardEvent("keydown", { key: "Escape", bubbles: true }));
  }
  if (open?.matches("dialog") && place > 0.7) open.close();
  return chosen?.ariaLabel ?? chosen?.textContent;
};

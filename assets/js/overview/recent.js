// The groups that were last visited in this tab.
import { gesture } from "../actions.js";
import { components, h, icon } from "../markup.js";
import { item, openMenu } from "../menu.js";
import { shown } from "../state.js";

/** @typedef {{label: string, hint: string, visit: object}} Place */

const MOST_PLACES = 10;

/** @returns {Place[]} */
function places() {
  return JSON.parse(sessionStorage.getItem(`recent ${shown().table}`) ?? "[]");
}

/** @param {Place} place */
export function remember(place) {
  const others = places().filter(
    ({ visit }) => JSON.stringify(visit) !== JSON.stringify(place.visit),
  );
  sessionStorage.setItem(
    `recent ${shown().table}`,
    JSON.stringify([place, ...others].slice(0, MOST_PLACES)),
  );
}

/** @param {{place?: Place}} properties The node that is open, which counts as visited. */
components.Recent = function Recent({ place }) {
  window.React.useEffect(() => {
    if (place) remember(place);
  }, [JSON.stringify(place)]);
  /** @param {any} event */
  const onClick = ({ currentTarget }) => {
    const items = places().map(({ label, hint, visit }) =>
      item(label, gesture("visit", visit), "geo-alt", hint),
    );
    const none = ["p", { className: "menu-text quiet" }, "Groups that you visit are listed here."];
    openMenu(items.length ? items : [none], currentTarget);
  };
  const properties = { className: "tool recent", type: "button", "aria-haspopup": "menu", onClick };
  return h("button", properties, icon("clock-history"), "Recent");
};

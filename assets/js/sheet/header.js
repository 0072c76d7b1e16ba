// A column's header: its name, its small chart and its menu.
import { gesture } from "../actions.js";
import { h, icon } from "../markup.js";
import { DIVIDER, item, openMenu } from "../menu.js";
import { hideTip, showTip } from "../tips.js";
import { dispatch } from "../state.js";
import { columnItems } from "./editing.js";
import { columnWithId, sheet } from "./grid.js";
import { onProfiles, profileOf } from "./profiles.js";

/** @typedef {import("./grid.js").Column} Column */

const TYPE_NAMES = {
  integer: "Whole numbers",
  number: "Numbers",
  text: "Text",
  date: "Dates",
  datetime: "Dates and times",
  time: "Times",
  boolean: "TRUE or FALSE",
};

/** @type {Set<() => void>} */
const headers = new Set();

export function redrawHeaders() {
  headers.forEach((redraw) => redraw());
}

onProfiles(redrawHeaders);

/** @param {() => void} redraw */
function subscribe(redraw) {
  headers.add(redraw);
  return () => headers.delete(redraw);
}

/** @param {{column: any}} properties */
export function Header({ column }) {
  const columns = window.React.useSyncExternalStore(subscribe, () => sheet.columns);
  const described = columns.find(({ id }) => id === column.getId());
  return described ? h(HeaderOf, { column: described }) : null;
}

/** @param {{column: Column}} properties */
function HeaderOf({ column }) {
  const { name, sort } = column;
  const profile = window.React.useSyncExternalStore(subscribe, () => profileOf(name));
  const several = sheet.columns.some((other) => other.sort?.rank === 2);
  const about = [
    name,
    TYPE_NAMES[column.type] + (column.utc ? ", in UTC" : ""),
    column.formula,
    profile?.tip,
  ];
  const title = h(
    "div",
    {
      className: "header-title",
      title: [...about, "Click to sort. Shift+click adds to the sort."].filter(Boolean).join("\n"),
    },
    h("span", { className: "header-name clip", dir: "auto" }, name),
    sort &&
      h(
        "span",
        { className: "header-sort" },
        icon(sort.descending ? "arrow-down" : "arrow-up"),
        several && sort.rank,
      ),
  );
  const menu = h(
    "button",
    {
      className: "tool header-menu",
      type: "button",
      tabIndex: -1,
      "aria-label": `Options for ${name}`,
      onClick: (/** @type {any} */ event) => {
        event.stopPropagation();
        openMenu(choices(column), event.currentTarget);
      },
    },
    icon("three-dots-vertical"),
  );
  const handlers = {
    onClick: (/** @type {MouseEvent} */ { shiftKey }) => cycleSort(column, shiftKey),
    onContextMenu: (/** @type {any} */ event) => {
      event.preventDefault();
      openMenu(choices(column), event.currentTarget);
    },
  };
  return h(
    "div",
    { className: "header", ...handlers },
    title,
    menu,
    profile && h(Chart, { profile }),
  );
}

const Chart = window.React.memo(chart);

/** @param {{profile: import("./profiles.js").Profile}} properties */
function chart({ profile: { kind, bars, captions } }) {
  /** @param {number} fraction */
  const percent = (fraction) => `${100 * fraction}%`;
  const marks = bars.map(({ left, width, height, selected, tip }, key) => {
    const across = { x: percent(left), width: percent(width) };
    const tall = Math.max(height, 0.06);
    /** @param {string} className @param {number} reach */
    const mark = (className, reach) =>
      h("rect", { ...across, className, y: percent(1 - reach), height: percent(reach) });
    const pointer = { onPointerMove: (/** @type {PointerEvent} */ event) => showTip(tip, event) };
    return h(
      "g",
      { key, ...pointer },
      h("rect", { ...across, className: "reach", height: "100%" }),
      selected < 1 && mark("mark unselected", tall),
      selected > 0 && mark("mark", Math.max(tall * selected, 0.06)),
    );
  });
  const className = `header-chart ${kind === "histogram" ? "histogram" : "top-values"}`;
  return h(
    window.React.Fragment,
    null,
    h("svg", { className, "aria-hidden": true, onPointerLeave: hideTip }, marks),
    h(
      "div",
      { className: "header-captions" },
      captions.map((text, key) => h("span", { key, className: "clip" }, text)),
    ),
  );
}

/** @param {Column} column @param {boolean} add */
function cycleSort({ name }, add) {
  dispatch({ type: "cycle_sort", column: name, add });
}

/** @param {Column} described */
function choices(described) {
  const { name: column, sort, pinned, tint } = described;
  const grouped = tint === "grouped";
  const by = sheet.shown.view.overview?.by ?? [];
  const side = sheet.columns.filter((other) => !other.hidden && other.pinned === pinned);
  const sortedByOthers = sheet.columns.some((other) => other.sort && other.name !== column);
  /** @param {boolean} descending @param {object} more */
  const sorting = (descending, more = {}) => gesture("sort_by", { column, descending, ...more });
  /** @param {number} by @param {Column | undefined} end */
  const moving = (by, end) =>
    end?.name === column ? null : gesture("move_column", { column, by });
  return [
    !grouped && item("Sort ascending", sorting(false), "sort-down-alt"),
    !grouped && item("Sort descending", sorting(true), "sort-down"),
    !grouped &&
      sortedByOthers &&
      item("Then ascending by this", sorting(false, { add: true }), "plus"),
    !grouped &&
      sortedByOthers &&
      item("Then descending by this", sorting(true, { add: true }), "plus"),
    sort && item("Stop sorting by this", gesture("unsort", { column }), "x-lg"),
    by.length > 0 &&
      item("Ungroup and sort ascending", sorting(false, { ungroup: true }), "sort-down-alt"),
    by.length > 0 &&
      item("Ungroup and sort descending", sorting(true, { ungroup: true }), "sort-down"),
    DIVIDER,
    item("Filter by this", gesture("add_widget", { column }), "funnel"),
    !grouped && item("Group by this", gesture("group_by", { level: 0, column }), "collection"),
    !grouped &&
      by.length > 0 &&
      item("Then group by this", gesture("group_by", { level: by.length, column }), "diagram-2"),
    DIVIDER,
    item(pinned ? "Unpin" : "Pin to the left", gesture("toggle_pin", { column }), "pin-angle"),
    item("Move left", moving(-1, side[0]), "arrow-left"),
    item("Move right", moving(1, side.at(-1)), "arrow-right"),
    item("Hide", gesture("toggle_column", { column }), "eye-slash"),
    ...columnItems(described),
  ];
}

/** Enter sorts, and Alt+Down opens the menu. @param {any} press @returns {boolean} Whether it was ours. */
export function onHeaderKey({ event, column }) {
  const described = columnWithId(column.getId());
  if (!described || event.type !== "keydown") return false;
  if (event.key === "Enter") cycleSort(described, event.shiftKey);
  else if (event.key === "ArrowDown" && event.altKey) openMenu(choices(described), event.target);
  // The grid's own Shift+arrow would move the column behind the view's back.
  else if (event.shiftKey && /^Arrow(Left|Right)/.test(event.key)) {
    dispatch({
      type: "move_column",
      column: described.name,
      by: event.key === "ArrowLeft" ? -1 : 1,
    });
  } else return false;
  event.preventDefault();
  return true;
}

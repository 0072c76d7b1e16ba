// The list of a warehouse's tables, and the age of its answers.
import { perform } from "./actions.js";
import { components, h, icon } from "./markup.js";

const { React } = window;
const MOST_LISTED = 200;

/** @param {{names: string[], opens: any}} properties */
components.TableList = function TableList({ names, opens }) {
  const [text, setText] = React.useState("");
  const found = names.filter((name) => name.toLowerCase().includes(text.trim().toLowerCase()));
  /** @param {string} name */
  const choice = (name) => {
    const action = { ...opens, gesture: { ...opens.gesture, name } };
    const onClick = (/** @type {any} */ event) => perform(action, event.currentTarget);
    const label = h("span", { className: "clip" }, name);
    const properties = { key: name, type: "button", className: "tool remote-table", title: name };
    return h("button", { ...properties, onClick }, icon("table"), label);
  };
  const rest = found.length - MOST_LISTED;
  return h(
    "div",
    { className: "table-list" },
    h("input", {
      type: "search",
      className: "text-box search-tables",
      placeholder: "Search tables",
      "aria-label": "Search tables",
      onInput: (/** @type {any} */ { target }) => setText(target.value),
    }),
    h("div", { className: "remote-tables" }, found.slice(0, MOST_LISTED).map(choice)),
    rest > 0 && h("p", { className: "quiet" }, `Search to see ${rest.toLocaleString("en")} more.`),
    !found.length && h("p", { className: "quiet" }, "No table has that in its name."),
  );
};

/** @param {{since: string}} properties */
components.Age = function Age({ since }) {
  const [, tick] = React.useReducer((/** @type {number} */ count) => count + 1, 0);
  React.useEffect(() => {
    const timer = setInterval(tick, 20_000);
    return () => clearInterval(timer);
  }, []);
  const minutes = Math.floor((Date.now() - Date.parse(since)) / 60_000);
  if (minutes < 1) return "just now";
  return minutes < 120 ? `${minutes} min ago` : `${Math.floor(minutes / 60)} hours ago`;
};

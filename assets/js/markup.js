// Draws the light elements of dashboard/panels/markup.py with the React that Dash has loaded.
import { perform } from "./actions.js";

/** @typedef {[string, Record<string, any>, ...any[]]} Markup */

const { React, ReactDOM } = window;
export const h = React.createElement;
const TYPING_PAUSE = 200;

/** Tags that are not HTML. @type {Record<string, any>} */
export const components = { Fragment: React.Fragment, TextBox, Choice, Moment };

/** @param {Markup | string | null | undefined} markup @returns {any} */
export function toReact(markup) {
  if (!Array.isArray(markup)) return markup ?? null;
  const [tag, { act, twice, ...properties }, ...children] = markup;
  /** @param {any} action @returns {(event: any) => void} */
  const doing = (action) => (event) => perform(action, event.currentTarget);
  if (act) properties.onClick = doing(act);
  if (twice) properties.onDoubleClick = doing(twice);
  return h(components[tag] ?? tag, properties, ...children.map(toReact));
}

const roots = new WeakMap();

/** Draws at once, so that the caller can measure it. @param {Element} into @param {any} content */
export function draw(into, content) {
  if (!roots.has(into)) roots.set(into, ReactDOM.createRoot(into));
  ReactDOM.flushSync(() => roots.get(into).render(toReact(content)));
}

/** @param {string} name */
export function icon(name) {
  return h("i", { className: `bi bi-${name}`, "aria-hidden": true });
}

/** In the reader's own time zone. @param {{at: string}} properties */
function Moment({ at }) {
  return new Date(at).toLocaleString("en-GB", { dateStyle: "medium", timeStyle: "short" });
}

/**
 * Shows what was picked at once, and then follows `value`.
 * @param {{className: string, label: string, value: string, options: string[][], chosen: any}} properties
 */
function Choice({ className, label, value, options, chosen }) {
  const select = React.useRef(null);
  React.useLayoutEffect(() => void (select.current.value = value), [value, options]);
  const onChange = () => perform({ ...chosen, text: select.current.value }, select.current);
  const listed = options.map(([key, text]) => h("option", { key, value: key }, text));
  return h("select", { ref: select, className, "aria-label": label, onChange }, listed);
}

/**
 * Follows `value` except while it is being typed in.
 * @param {{className: string, label: string, value: string, placeholder?: string, typed?: any, enter?: any}} properties
 */
function TextBox({ className, label, value, placeholder, typed, enter }) {
  const input = React.useRef(null);
  const timer = React.useRef(0);
  const sent = React.useRef(new Set());
  React.useLayoutEffect(() => {
    // The view echoes what was typed a moment later, when there may be more.
    if (!sent.current.has(value)) input.current.value = value;
    if (input.current.value === value) sent.current.clear();
  }, [value]);
  React.useEffect(() => () => clearTimeout(timer.current), []);

  /** @param {any} action @param {boolean} shift */
  const send = (action, shift = false) => {
    clearTimeout(timer.current);
    if (typed) sent.current.add(input.current.value);
    perform({ ...action, text: input.current.value, shift }, input.current);
  };
  return h("input", {
    ref: input,
    className,
    type: typed ? "search" : "text",
    placeholder: placeholder ?? label,
    "aria-label": label,
    autoComplete: "off",
    spellCheck: false,
    onInput: () => {
      clearTimeout(timer.current);
      if (typed) timer.current = window.setTimeout(() => send(typed), TYPING_PAUSE);
    },
    onKeyDown: (/** @type {KeyboardEvent} */ event) => {
      if (event.key === "Enter") send(enter ?? typed, event.shiftKey);
    },
  });
}

// Markup names what a click does. The modules that can do it say so here.

/** @typedef {{do: string, [argument: string]: any}} Action */

/** @type {Map<string, (action: any, from: HTMLElement) => unknown>} */
const handlers = new Map();

/** @param {string} name @param {(action: any, from: HTMLElement) => unknown} handler */
export function define(name, handler) {
  handlers.set(name, handler);
}

/** @param {Action} action @param {HTMLElement} from */
export function perform(action, from) {
  const handler = handlers.get(action.do);
  if (!handler) throw new Error(`No handler for ${action.do}`);
  handler(action, from);
}

/** @param {string} type @param {object} given @returns {Action} */
export function gesture(type, given = {}) {
  return { do: "gesture", gesture: { type, ...given } };
}

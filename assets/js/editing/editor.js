// The box in which a cell is typed, for both grids. It closes only when the server has said yes.
import { setBusy } from "../busy.js";

/**
 * @typedef {object} Cell
 * @property {HTMLElement} element
 * @property {(text: string) => Promise<string | null>} save Gives the reason for a refusal.
 * @property {(down: number, across: number) => unknown} leave Gives the keyboard back to the grid.
 */

const ARROWS = { ArrowDown: [1, 0], ArrowUp: [-1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1] };
const box = document.body.appendChild(document.createElement("div"));
const input = box.appendChild(document.createElement("input"));
const problem = box.appendChild(document.createElement("p"));
Object.assign(box, { id: "cell-editor", hidden: true });
Object.assign(input, { ariaLabel: "Cell", autocomplete: "off", spellcheck: false });
problem.role = "alert";

/** @type {Cell | null} */
let cell = null;
/** @type {string | null} What the cell held, if that is what the box began with. */
let held = null;
/** @type {string[] | null} Keys that a quick typist presses while an edit is being saved. */
let ahead = null;

/** @param {Cell} chosen @param {string} text @param {boolean} isHeld */
export function openEditor(chosen, text, isHeld) {
  if (cell) return;
  [cell, held] = [chosen, isHeld ? text : null];
  const { left, top, width, height } = chosen.element.getBoundingClientRect();
  const wide = Math.min(Math.max(width, 140, 8 * text.length + 20), 520);
  const place = { left: Math.min(left, innerWidth - wide - 8), top, width: wide, height };
  for (const [side, size] of Object.entries(place)) box.style.setProperty(side, `${size}px`);
  box.classList.toggle("low", top > innerHeight - 140);
  [box.hidden, problem.textContent, input.value] = [false, "", text];
  input.focus({ preventScroll: true });
}

/** Whether a key starts typing over a cell. @param {KeyboardEvent} event */
export function isTyping({ key, ctrlKey, metaKey, altKey }) {
  return [...key].length === 1 && key !== " " && !metaKey && ctrlKey === altKey;
}

/** @param {number} down @param {number} across @param {boolean} [refocus] */
async function commit(down, across, refocus = true) {
  const editing = cell;
  if (!editing || ahead) return;
  ahead = [];
  setBusy("editor", true);
  const refusal = input.value === held ? null : await editing.save(input.value);
  if (refusal) {
    problem.textContent = refusal;
    input.focus();
  } else {
    close();
    if (refocus) await editing.leave(down, across);
  }
  const keys = refusal ? [] : ahead;
  ahead = null;
  keys.forEach(replay);
  if (!ahead) setBusy("editor", false);
}

/** @param {string} key */
function replay(key) {
  if (ahead) ahead.push(key);
  else if (cell && key.length === 1) input.value += key;
  else if (cell && key === "Backspace") input.value = input.value.slice(0, -1);
  else document.activeElement?.dispatchEvent(new KeyboardEvent("keydown", { key, bubbles: true }));
}

function close() {
  [cell, box.hidden] = [null, true];
}

addEventListener(
  "keydown",
  (event) => {
    if (!ahead || event.ctrlKey || event.metaKey) return;
    ahead.push(event.key);
    event.preventDefault();
    event.stopPropagation();
  },
  true,
);
input.addEventListener("keydown", (event) => {
  const way = event.shiftKey ? -1 : 1;
  const arrows =
    held === null && !input.value.startsWith("=") && !problem.textContent ? ARROWS : {};
  const move = { Enter: [way, 0], Tab: [0, way], ...arrows }[event.key];
  if (event.isComposing) return;
  if (move) commit(move[0], move[1]);
  else if (event.key === "Escape") {
    const left = cell;
    close();
    left?.leave(0, 0);
  } else return;
  event.preventDefault();
});
// As in Excel, going elsewhere enters the value. It drops one that has been refused.
for (const name of ["pointerdown", "wheel"]) {
  addEventListener(
    name,
    ({ target }) => {
      if (box.contains(/** @type {Node} */ (target))) return;
      if (!problem.textContent) commit(0, 0, false);
      else if (name === "pointerdown") close();
    },
    { capture: true, passive: true },
  );
}
input.addEventListener("input", () => (problem.textContent = ""));
addEventListener("popstate", close);

/** Cells as a spreadsheet puts them on the clipboard. @param {string} text @returns {string[][]} */
export function blockOf(text) {
  /** @type {string[][]} */
  const lines = [[]];
  const cells = /(?:"((?:[^"]|"")*)"|([^\t\r\n]*))(\t|\r\n?|\n|$)/gy;
  for (const [, quoted, bare, end] of text.replace(/\r?\n$/, "").matchAll(cells)) {
    lines.at(-1)?.push(bare ?? quoted.replaceAll('""', '"'));
    if (!end) break;
    if (end !== "\t") lines.push([]);
  }
  return lines;
}

// Drags fields and blocks. Targets appear on and around the block that the pointer is near.
import { setBusy } from "../busy.js";
import { byId } from "../dash.js";
import { draw } from "../markup.js";
import { ask } from "../server.js";
import { dispatch, shown } from "../state.js";
import { preview, showResult, stopAsking } from "./result.js";

/**
 * @typedef {{block: string, side: string, label: string, gesture: any}} Target
 * @typedef {object} Drag
 * @property {any} load
 * @property {string} name
 * @property {{clientX: number, clientY: number}} from
 * @property {{clientX: number, clientY: number}} pointer
 * @property {Target[] | null} targets Null until the pointer has moved far enough.
 * @property {HTMLElement | null} card
 * @property {any} drop The gesture that letting go would send.
 */

const LEAST_DRAG = 5;
const REACH = 14;
const EDGE = 24;
const [layer, ghost] = ["drop-targets", "drag-ghost pill"].map((className) =>
  document.body.appendChild(
    Object.assign(document.createElement("div"), { className, hidden: true }),
  ),
);
/** @type {Drag | null} */
let drag = null;

/** @param {Element} element @param {number} reach */
function isNear(element, reach) {
  if (!drag) return false;
  const { left, right, top, bottom } = element.getBoundingClientRect();
  const { clientX: x, clientY: y } = drag.pointer;
  return x > left - reach && x < right + reach && y > top - reach && y < bottom + reach;
}

/** @param {Drag} own */
async function begin(own) {
  own.targets = [];
  document.body.classList.add("dragging");
  Object.assign(ghost, { textContent: own.name, hidden: false });
  setBusy("targets", true);
  own.targets = await ask("targets", shown(), { load: own.load }).catch(() => []);
  own.card = null;
  if (drag === own) follow(own);
  setBusy("targets", false);
}

/** @param {Drag} own @param {HTMLElement | null} card */
function showTargets(own, card) {
  own.card = card;
  layer.hidden = !card;
  if (!card) return draw(layer, null);
  const { left, top, width, height } = card.getBoundingClientRect();
  Object.assign(layer.style, {
    left: `${left}px`,
    top: `${top}px`,
    width: `${width}px`,
    minHeight: `${Math.min(height, 120)}px`,
  });
  const targets = own.targets ?? [];
  const sides = ["inside", "left", "right", "above", "below"].map((side) => [
    "div",
    { className: `targets ${side}` },
    ...targets.flatMap((target, index) =>
      target.block === card.dataset.block && target.side === side
        ? [["div", { className: "target-chip", "data-index": index, key: index }, target.label]]
        : [],
    ),
  ]);
  draw(layer, ["Fragment", {}, ...sides]);
}

/** @param {Drag} own */
function follow(own) {
  const canvas = byId("rich-canvas");
  ghost.style.translate = `${own.pointer.clientX + 10}px ${own.pointer.clientY + 12}px`;
  const onTargets =
    own.card && [...layer.children].some((side) => side.children.length && isNear(side, 7));
  const onCanvas = isNear(canvas, 0);
  if (!onTargets) {
    const { right, bottom, left, top } = canvas.getBoundingClientRect();
    const { clientX: x, clientY: y } = own.pointer;
    const push = (
      /** @type {number} */ at,
      /** @type {number} */ low,
      /** @type {number} */ high,
    ) => (at > high - EDGE ? EDGE : at < low + EDGE ? -EDGE : 0);
    if (onCanvas) canvas.scrollBy(push(x, left, right), push(y, top, bottom));
    const cards = onCanvas
      ? [.../** @type {NodeListOf<HTMLElement>} */ (canvas.querySelectorAll(".block-card"))]
      : [];
    const card = cards.find((one) => isNear(one, REACH)) ?? null;
    if (card !== own.card) showTargets(own, card);
  }
  let drop = null;
  for (const chip of layer.querySelectorAll(".target-chip")) {
    const isOver = chip.classList.toggle("over", !drop && isNear(chip, 2));
    if (isOver) drop = own.targets?.[Number(chip.getAttribute("data-index"))].gesture;
  }
  const isBlank = onCanvas && !own.card;
  canvas.classList.toggle("over", isBlank);
  if (isBlank) drop = { type: "drop", load: own.load, target: { place: "new" } };
  if (JSON.stringify(drop) === JSON.stringify(own.drop)) return;
  own.drop = drop;
  if (drop) preview(drop);
  else showResult();
}

/** @param {boolean} dropping */
function end(dropping) {
  if (!drag) return;
  const { drop, targets } = drag;
  showTargets(drag, null);
  [drag, ghost.hidden] = [null, true];
  if (!targets) return;
  document.body.classList.remove("dragging");
  byId("rich-canvas").classList.remove("over");
  // The click that ends a drag must not open the menu of what was dragged.
  const swallow = (/** @type {Event} */ event) => event.stopPropagation();
  addEventListener("click", swallow, true);
  setTimeout(() => removeEventListener("click", swallow, true));
  if (!dropping || !drop) return showResult();
  stopAsking();
  dispatch(drop).then(() => showResult());
}

addEventListener("pointerdown", (event) => {
  const handle = event.target instanceof Element && event.target.closest("[data-load]");
  if (!(handle instanceof HTMLElement) || event.button !== 0) return;
  const [load, name] = [JSON.parse(handle.dataset.load ?? ""), handle.textContent ?? ""];
  drag = { load, name, from: event, pointer: event, targets: null, card: null, drop: null };
});
addEventListener("pointermove", (event) => {
  if (!drag) return;
  drag.pointer = event;
  const moved = Math.hypot(event.clientX - drag.from.clientX, event.clientY - drag.from.clientY);
  if (!drag.targets && moved > LEAST_DRAG) begin(drag);
  if (drag.targets) follow(drag);
});
addEventListener("pointerup", () => end(true));
addEventListener("pointercancel", () => end(false));
addEventListener("keydown", ({ key }) => key === "Escape" && end(false));

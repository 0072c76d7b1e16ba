// The tip: plain text that follows the pointer over a chart, or stands beside the filter panel.

const tip = document.body.appendChild(document.createElement("div"));
tip.className = "tip";
tip.hidden = true;
/** @type {Element | null} An element with `data-tip` shows its label on hover and on focus. */
let tipped = null;
/** @type {{question: () => Promise<string>, pointer: MouseEvent} | null} */
let wanted = null;
let asking = false;

/** @param {string} text @param {(width: number) => [left: number, top: number]} place */
function show(text, place) {
  tip.textContent = text;
  tip.hidden = false;
  const { offsetWidth: width, offsetHeight: height } = tip;
  const [left, top] = place(width);
  tip.style.left = `${Math.max(4, Math.min(left, innerWidth - width - 4))}px`;
  tip.style.top = `${Math.max(4, Math.min(top, innerHeight - height - 4))}px`;
}

/** @param {string} text @param {{clientX: number, clientY: number}} pointer */
export function showTip(text, { clientX, clientY }) {
  show(text, () => [clientX + 12, clientY + 16]);
}

export function hideTip() {
  tip.hidden = true;
}

/** Beside the element's panel, where it hides no neighbour. @param {EventTarget | null} target */
function tipFor(target) {
  const element =
    target instanceof Element && target.isConnected ? target.closest("[data-tip]") : null;
  if (element) {
    const { left } = (element.closest("aside") ?? element).getBoundingClientRect();
    show(element.getAttribute("data-tip") ?? "", (width) => [
      left - width - 6,
      element.getBoundingClientRect().top,
    ]);
  } else if (tipped) {
    hideTip();
  }
  tipped = element;
}

/** After a redraw, what the tip says may have changed. */
export function refreshTip() {
  if (hinted && (!hinted.isConnected || hinted.closest("[inert]"))) hideTip();
  tipFor(tipped);
}

/** @type {Element | null} */
let hinted = null;
// An element with `data-hint` shows it beside the pointer.
addEventListener("pointermove", (event) => {
  const found = event.target instanceof Element ? event.target.closest("[data-hint]") : null;
  if (found && !event.buttons) showTip(found.getAttribute("data-hint") ?? "", event);
  else if (hinted) hideTip();
  hinted = found;
});

/**
 * Asks for a tip's text. One question is out at a time, so a fast pointer leaves no queue.
 * @param {(() => Promise<string>) | null} question Nothing, when the pointer has left.
 * @param {MouseEvent} [pointer]
 */
export async function askTip(question, pointer) {
  wanted = question && pointer ? { question, pointer } : null;
  if (!wanted) hideTip();
  while (wanted && !asking) {
    const asked = wanted;
    asking = true;
    const text = await asked.question().catch(() => "");
    asking = false;
    if (wanted && text) showTip(text, wanted.pointer);
    if (wanted === asked) break;
  }
}

addEventListener("pointerover", ({ target }) => tipFor(target));
addEventListener("focusin", ({ target }) => {
  if (target instanceof Element && target.matches(":focus-visible")) tipFor(target);
});

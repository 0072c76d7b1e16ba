// Runs in the page. It finds the faults that need no data to tell, and measures the marks.

const NUMBER = /^[▲▼≈≤≥<>]?[-+]?[$€£]?\d[\d.,:%KMBT\s–-]*…?$/;
const SLACK = 1.5;

const all = (selector, within = document) => [...within.querySelectorAll(selector)];
const boxOf = (element) => element.getBoundingClientRect().toJSON();
const about = (element) => `${element.closest("[id]").id} .${element.getAttribute("class")}`;

function common(one, other) {
  const [left, top] = [Math.max(one.left, other.left), Math.max(one.top, other.top)];
  const [right, bottom] = [Math.min(one.right, other.right), Math.min(one.bottom, other.bottom)];
  return { left, top, right, bottom, width: right - left, height: bottom - top };
}

/** Every line of text that shows, with what is left of it and whether a box has cut it. */
function labels() {
  const found = [];
  const texts = document.createTreeWalker(document.getElementById("app"), NodeFilter.SHOW_TEXT);
  while (texts.nextNode()) {
    const [text, element] = [texts.currentNode.data.trim(), texts.currentNode.parentElement];
    const isShown = element.checkVisibility({ visibilityProperty: true, opacityProperty: true });
    if (!text || !isShown || element.closest(".visually-hidden, [inert], #notices, dialog"))
      continue;
    const range = document.createRange();
    range.selectNodeContents(texts.currentNode);
    for (const line of range.getClientRects()) {
      // A line's box is taller than its letters.
      const inset = line.height * 0.2;
      const whole = { ...line.toJSON(), top: line.top + inset, bottom: line.bottom - inset };
      found.push({ text, element, node: texts.currentNode, ...clipped(whole, element) });
    }
  }
  return found.filter(({ box, isCut }) => isCut || (box.width > 0 && box.height > 0));
}

function clipped(whole, element) {
  let [box, isCut, isScrolled] = [common(whole, whole), false, false];
  for (let outer = element; outer !== document.body; outer = outer.parentElement) {
    const { overflowX, overflowY } = getComputedStyle(outer);
    if (overflowX === "visible" && overflowY === "visible") continue;
    const left = common(box, boxOf(outer));
    isScrolled ||= /auto|scroll/.test(overflowX + overflowY) || /viewport/.test(outer.className);
    isCut ||= !isScrolled && (left.width < box.width - SLACK || left.height < box.height - SLACK);
    box = left;
  }
  return { box, isCut };
}

/** Headers that stay in view have a background, and hide what scrolls under them. */
function isHiddenUnder(one, other, { left, top, width, height }) {
  const stack = document.elementsFromPoint(left + width / 2, top + height / 2);
  const cover = stack.find((part) => /^rgb\(/.test(getComputedStyle(part).backgroundColor));
  const isSticky = (part) => part && getComputedStyle(part).position === "sticky";
  const holder = stack.find(isSticky);
  return cover && holder && !(holder.contains(one.element) && holder.contains(other.element));
}

function overlaps(shown) {
  const faults = [];
  const sorted = shown.toSorted((one, other) => one.box.top - other.box.top);
  sorted.forEach((one, at) => {
    for (const other of sorted.slice(at + 1)) {
      if (other.box.top >= one.box.bottom) break;
      if (other.node === one.node) continue; // An ellipsis has a box of its own.
      const both = common(one.box, other.box);
      if (both.width > SLACK && both.height > SLACK && !isHiddenUnder(one, other, both))
        faults.push(`“${one.text}” overlaps “${other.text}” in ${about(one.element)}`);
    }
  });
  return faults;
}

function headless() {
  const isUnder = (cell, heading) => common(boxOf(cell), boxOf(heading)).width > 10;
  const rich = all(".rich-cell[data-block]:not(.of-columns:not(.number))").filter((cell) => {
    const number = all(".number .clip:last-child, .mark-label", cell).at(-1)?.textContent;
    const lines = (cell.dataset.hint ?? "").split("\n").filter((l) => l.endsWith(`: ${number}`));
    const titles = lines.map((line) => line.slice(0, line.lastIndexOf(": ")));
    const own = all(".rich-title", cell.parentElement).filter((title) => isUnder(cell, title));
    const named = [...all(".stacked-name", cell), ...own].map((part) => part.textContent).join();
    const isScrolledUnder = !cell.matches(".at-left") && cell.closest(".rich-scroll").scrollLeft;
    return titles.length && !isScrolledUnder && !titles.some((title) => named.includes(title));
  });
  const results = all(".group-cell:has(.result)").filter(
    (cell) => !all(".heading-summary").some((heading) => isUnder(cell, heading)),
  );
  return [...rich, ...results].map((cell) => `“${cell.textContent}” has no heading`);
}

/** A style that was meant for something else can move a shape from where it was put. */
function restyled() {
  return all("#app svg rect[width]:not(.js-plotly-plot *)")
    .filter((shape) => shape.checkVisibility())
    .filter((shape) => Math.abs(shape.getBBox().width - shape.width.baseVal.value) > SLACK)
    .map((shape) => `${about(shape)} is not as wide as it was drawn`);
}

function marks() {
  const visible = (selector) => all(selector).filter((part) => part.checkVisibility());
  return {
    rich: visible("#blocks:not([hidden]) .rich-cell:not(.total) path.ink").map((mark) => ({
      block: mark.closest("[data-block]").dataset.block,
      tip: mark.closest("[data-hint]").dataset.hint,
      ...boxOf(mark),
    })),
    bands: visible("#filters .histogram-area").map((area) => ({
      column: area.closest(".widget").ariaLabel,
      ...boxOf(area.querySelector("svg")),
      bands: all("rect.band", area).map(boxOf),
    })),
    values: visible("#filters .values").map((list) =>
      all(".value", list).map((row) => [
        row.querySelector(".value-rows").textContent,
        all(".value-bar > span", row).reduce((sum, part) => sum + boxOf(part).width, 0),
      ]),
    ),
    results: visible("#explore:not([hidden]) .group-cell:not(.charted):has(.result)").map(
      (cell) => ({ text: cell.textContent, ...boxOf(cell) }),
    ),
    bars: visible("#explore:not([hidden]) #overview-chart .point path")
      .filter((bar) => bar.style.fill === "rgb(227, 154, 45)")
      .map(boxOf),
  };
}

window.lookAtThePage = () => {
  const shown = labels();
  const cut = shown.filter(({ text, isCut }) => isCut && NUMBER.test(text));
  const faults = [
    ...cut.map(({ text, element }) => `“${text}” is cut off in ${about(element)}`),
    ...overlaps(shown.filter(({ box }) => box.width > 0 && box.height > 0)),
    ...headless(),
    ...restyled(),
  ];
  return { faults, marks: marks() };
};

// Saves a part of the page as SVG or PNG. A figure's words are HTML, so Plotly's own export would
// leave them out; this copies boxes, text, drawings and canvases to where they are on the screen.
import { define } from "./actions.js";
import { setBusy } from "./busy.js";
import { save } from "./exports.js";
import { notify } from "./notices.js";

const SVG = "http://www.w3.org/2000/svg";
const PAINT = `fill fill-opacity stroke stroke-width stroke-opacity stroke-dasharray opacity
  font-family font-size font-weight text-anchor paint-order image-rendering visibility`.split(
  /\s+/,
);
const PNG_SCALE = 2;

/** @param {string} tag @param {Record<string, unknown>} attributes @param {Element} [into] */
function make(tag, attributes, into) {
  const element = document.createElementNS(SVG, tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  return into?.appendChild(element) ?? element;
}

/** @param {DOMRect} box */
function placed({ x, y, width, height }) {
  return { x, y, width, height };
}

/** @param {Element} from @param {Element} into @param {DOMRect} frame */
function copyElement(from, into, frame) {
  const [style, box] = [getComputedStyle(from), from.getBoundingClientRect()];
  const isOutside = box.top > frame.bottom || (box.height > 0 && box.bottom < frame.top);
  if (style.display === "none" || style.opacity === "0" || style.visibility === "hidden") return;
  if (isOutside || from.matches("#lift-handle, .tool")) return;
  if (from instanceof SVGSVGElement) return copyDrawing(from, into, box);
  if (from instanceof HTMLCanvasElement || from instanceof HTMLImageElement) {
    const href = from instanceof HTMLCanvasElement ? from.toDataURL() : from.src;
    return void make("image", { ...placed(box), href, preserveAspectRatio: "none" }, into);
  }
  if (style.backgroundColor !== "rgba(0, 0, 0, 0)")
    make("rect", { ...placed(box), fill: style.backgroundColor }, into);
  // An inner svg element clips what it holds.
  const viewBox = Object.values(placed(box)).join(" ");
  const inner =
    style.overflow === "visible" ? into : make("svg", { ...placed(box), viewBox }, into);
  /** @param {Node} node */
  const layer = (node) => (node instanceof Element && Number(getComputedStyle(node).zIndex)) || 0;
  for (const child of [...from.childNodes].sort((a, b) => layer(a) - layer(b))) {
    if (child instanceof Element) copyElement(child, inner, frame);
    else if (child.textContent?.trim()) copyText(child, inner, style);
  }
}

/** @param {Node} node @param {Element} into @param {CSSStyleDeclaration} style */
function copyText(node, into, { color: fill, fontFamily, fontSize, fontWeight }) {
  const [range, text] = [document.createRange(), node.textContent ?? ""];
  const font = { "font-family": fontFamily, "font-size": fontSize, "font-weight": fontWeight };
  /** @type {Map<number, Element>} */
  const lines = new Map();
  for (const { 0: word, index } of text.matchAll(/\S+\s*/g)) {
    range.setStart(node, index);
    range.setEnd(node, index + word.length);
    const { x, y, height } = range.getClientRects()[0] ?? range.getBoundingClientRect();
    const place = { x, y: y + height / 2, "dominant-baseline": "central", fill, ...font };
    if (!lines.has(y)) lines.set(y, make("text", place, into));
    lines.get(y)?.append(word);
  }
}

/** @param {SVGSVGElement} from @param {Element} into @param {DOMRect} box */
function copyDrawing(from, into, box) {
  const copy = /** @type {SVGSVGElement} */ (from.cloneNode(true));
  const copies = [copy, ...copy.querySelectorAll("*")];
  [from, ...from.querySelectorAll("*")].forEach((part, at) => {
    const style = getComputedStyle(part);
    copies[at].setAttribute(
      "style",
      PAINT.map((name) => `${name}:${style.getPropertyValue(name)}`).join(";"),
    );
  });
  for (const [name, value] of Object.entries(placed(box))) copy.setAttribute(name, String(value));
  copy.style.overflow = getComputedStyle(from).overflow;
  into.append(copy);
}

/** @param {string} markup @param {DOMRect} box @returns {Promise<Blob>} */
async function asPng(markup, { width, height }) {
  const image = Object.assign(new Image(), {
    src: `data:image/svg+xml,${encodeURIComponent(markup)}`,
  });
  await image.decode();
  const canvas = new OffscreenCanvas(PNG_SCALE * width, PNG_SCALE * height);
  canvas.getContext("2d")?.drawImage(image, 0, 0, canvas.width, canvas.height);
  return canvas.convertToBlob();
}

define("picture", async ({ of, kind }) => {
  const part = document.querySelector(of);
  const box = part?.getBoundingClientRect();
  if (!box?.width || !box.height) return notify("This tab shows no figure yet.", "problem");
  setBusy("picture", true);
  const picture = make("svg", {
    width: box.width,
    height: box.height,
    viewBox: Object.values(placed(box)).join(" "),
  });
  make("rect", { ...placed(box), fill: getComputedStyle(document.body).backgroundColor }, picture);
  copyElement(part, picture, box);
  const markup = new XMLSerializer().serializeToString(picture);
  try {
    save(
      kind === "png" ? await asPng(markup, box) : new Blob([markup], { type: "image/svg+xml" }),
      kind,
    );
  } catch {
    notify("The browser could not make a picture of this. Try SVG.", "problem");
  }
  setBusy("picture", false);
});

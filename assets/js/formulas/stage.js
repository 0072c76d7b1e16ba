// The 3D view: drawing it, picking a cell in it, and the handle that lifts.
import { define } from "../actions.js";
import { setBusy } from "../busy.js";
import { byId } from "../dash.js";
import { plot, whenPlotly } from "../plots.js";
import { dispatch, shown } from "../state.js";
import { hideTip, showTip } from "../tips.js";
import { figureOf } from "./figure.js";
import { layOut } from "./geometry.js";
import { projectionOf, writeLabels } from "./labels.js";

const HIGHEST = 30;
const PIXELS_A_LEVEL = 60;
const REACH = 26;
/** @type {Record<string, object>} */
const CAMERAS = {
  top: { eye: { x: 0, y: -0.02, z: 1.85 }, center: { x: 0, y: 0, z: -0.55 } },
  angled: { eye: { x: 0.55, y: -2.1, z: 1.1 }, center: { x: 0, y: 0, z: -0.3 } },
  side: { eye: { x: 1.3, y: -2, z: -0.1 }, center: { x: 0, y: 0, z: -0.1 } },
};

/** @type {import("./geometry.js").Stage} */
let stage;
/** @type {import("./geometry.js").Layout} */
let layout;
/** @type {import("./labels.js").Card[]} */
let cards = [];
/** @type {import("./labels.js").Projection | null} */
let project = null;
let height = 0;
/** @type {{y: number, height: number} | null} */
let drag = null;
let unanswered = 0;
let frame = 0;
let cameraOf = "";
/** @type {boolean | undefined} */
let hasWebGl;

/** @returns {any} Plotly's object for the scene. It has no public way to follow the camera. */
function scene() {
  return /** @type {any} */ (byId("stage-chart"))._fullLayout?.scene?._scene;
}

/** @param {import("./geometry.js").Stage} drawing */
export function showStage(drawing) {
  if (!stage) start();
  stage = drawing;
  if (!drag && unanswered < 2) height = drawing.height;
  byId("stage-note").textContent = hasWebGl
    ? drawing.note
    : "This browser has no WebGL, so it cannot draw in 3D. “Linked cells” lists the same cells.";
  drawSoon();
}

function drawSoon() {
  setBusy("stage", true);
  frame ||= requestAnimationFrame(async () => {
    await whenPlotly;
    frame = 0;
    draw();
    setBusy("stage", false);
  });
}

/** @param {object} [camera] By default it stays where it is. */
function draw(camera) {
  const before = layout;
  layout = layOut(stage, height);
  Object.assign(byId("lift-handle"), { ariaValueNow: height, textContent: height.toFixed(1) });
  if (!hasWebGl || !byId("stage-box").offsetWidth) return;
  // Another file starts from the usual angle.
  if (cameraOf !== shown().table) [camera, cameraOf] = [camera ?? CAMERAS.angled, shown().table];
  const from = camera ? { up: { x: 0, y: 0, z: 1 }, ...camera } : scene()?.getCamera();
  const figure = figureOf(layout, from ?? CAMERAS.angled);
  const { offsetWidth, offsetHeight } = byId("stage-box");
  // A narrow view shows less from side to side, so the scene is made smaller in it.
  const ratios = figure.layout.scene.aspectratio;
  const fit = Math.min(1.15, offsetWidth / offsetHeight);
  Object.assign(ratios, { x: ratios.x * fit, y: ratios.y * fit });
  const size = { width: offsetWidth, height: offsetHeight };
  const drawing = JSON.stringify([figure, size]);
  if (!before || drawing !== plotted)
    plot(byId("stage-chart"), { ...figure, layout: { ...figure.layout, ...size } });
  plotted = drawing;
  followCamera();
}

let plotted = "";
const followed = new WeakSet();

function followCamera() {
  const glplot = scene()?.glplot;
  if (!glplot) return;
  if (!followed.has(glplot)) {
    const own = glplot.onrender;
    glplot.onrender = () => (own?.(), label());
    followed.add(glplot);
  }
  label();
}

function label() {
  const canvas = /** @type {HTMLCanvasElement} */ (byId("stage-labels"));
  if (!canvas.clientWidth) return;
  project = projectionOf(scene(), [canvas.clientWidth, canvas.clientHeight]);
  cards = writeLabels(canvas, layout, project);
  const [picked] = layout.nodes;
  const [x, y] = project(picked.x, picked.y, picked.z);
  const within = (/** @type {number} */ at, /** @type {number} */ most) =>
    Math.max(28, Math.min(most - 28, at || 0));
  const place = {
    left: `${within(x, canvas.clientWidth)}px`,
    top: `${within(y, canvas.clientHeight)}px`,
  };
  Object.assign(byId("lift-handle").style, place);
  const lifted = layout.nodes.filter(({ z }) => z > 0);
  canvas.ariaLabel = lifted.map(({ address, z }) => `${address} at ${+z.toFixed(2)}`).join(", ");
}

/** @param {PointerEvent} event */
function nodeUnder({ clientX, clientY }) {
  const { left, top } = byId("stage-box").getBoundingClientRect();
  const [x, y] = [clientX - left, clientY - top];
  const card = cards.find(
    (c) => c.left <= x && x <= c.left + c.width && c.top <= y && y <= c.top + c.height,
  );
  let [nearest, least] = [card?.node, card ? 0 : REACH];
  for (const node of project ? layout.nodes : []) {
    const [across, down] = project?.(node.x, node.y, node.z) ?? [];
    const far = Math.hypot((across - x) / 2, down - y);
    if (far < least) [nearest, least] = [node, far];
  }
  return nearest;
}

/** @param {number} wanted @param {"push" | "replace"} [history] Left out, the server is not told. */
async function liftTo(wanted, history) {
  height = Math.max(0, Math.min(HIGHEST, wanted));
  if (drag) drawSoon();
  if (!history) return;
  unanswered += 1;
  await dispatch({ type: "lift_to", height }, { history });
  unanswered -= 1;
}

/** @param {number} levels */
export function liftBy(levels) {
  liftTo(height + levels, "replace");
}

function start() {
  const [box, handle] = [byId("stage-box"), byId("lift-handle")];
  hasWebGl = Boolean(document.createElement("canvas").getContext("webgl"));
  handle.addEventListener("pointerdown", ({ clientY, pointerId }) => {
    drag = { y: clientY, height };
    handle.setPointerCapture(pointerId);
  });
  handle.addEventListener("pointermove", ({ clientY }) => {
    if (!drag) return;
    const wanted = drag.height + (drag.y - clientY) / PIXELS_A_LEVEL;
    // The server has sent the cells of one level more than it was told of.
    const isFurther = Math.ceil(wanted) > Math.ceil(stage.height) && !unanswered;
    liftTo(wanted, isFurther ? "replace" : undefined);
  });
  handle.addEventListener("lostpointercapture", () => {
    drag = null;
    liftTo(height, "replace");
  });
  handle.addEventListener("keydown", (event) => {
    const step = event.shiftKey ? 0.25 : 1;
    const by = { ArrowUp: step, ArrowDown: -step, PageUp: 3, PageDown: -3, Home: -height }[
      event.key
    ];
    if (by === undefined) return;
    event.preventDefault();
    liftBy(by);
  });

  let pressed = [0, 0];
  box.addEventListener("pointerdown", ({ x, y }) => (pressed = [x, y]), true);
  box.addEventListener("pointerup", (event) => {
    const isClick = Math.hypot(event.x - pressed[0], event.y - pressed[1]) < 4;
    const node = isClick && event.target !== handle && nodeUnder(event);
    if (node && node.kind === "range") dispatch({ type: "open_range", span: node.address });
    else if (node) dispatch({ type: "pick_cell", text: node.address });
  });
  box.addEventListener("pointermove", (event) => {
    const node = !event.buttons && event.target !== handle && nodeUnder(event);
    box.classList.toggle("over-cell", Boolean(node));
    if (!node) return hideTip();
    const more = node.kind === "range" ? "Click to open the range" : node.formula;
    showTip(
      [node.address, node.label, node.blank ? "Blank" : node.text, more].filter(Boolean).join("\n"),
      event,
    );
  });
  box.addEventListener("pointerleave", hideTip);
  new ResizeObserver(drawSoon).observe(box);
  new MutationObserver(drawSoon).observe(document.documentElement, {
    attributeFilter: ["data-bs-theme"],
  });
}

define("camera", ({ name }) => draw(CAMERAS[name]));

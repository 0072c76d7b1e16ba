// Writes the 3D view's words on a canvas over it. Plotly's own 3D text is meshed letter by letter,
// which is too slow for a drag, and it cannot lie flat or keep labels apart.
import { colour } from "./figure.js";
import { ROW_DEPTH } from "./geometry.js";

/**
 * @typedef {import("./geometry.js").Placed} Placed
 * @typedef {(x: number, y: number, z: number) => number[]} Projection
 * @typedef {{left: number, top: number, width: number, height: number, node: Placed}} Card
 */

const CELL_PIXELS = 84;
const WIDEST_CARD = 170;
const MOST_CARDS = 16;
const HANDLE = { width: 56, height: 26 };

/** From the scene to pixels, by Plotly's own camera. @param {any} scene @param {number[]} size @returns {Projection} */
export function projectionOf({ glplot, dataScale }, [width, height]) {
  const { model, view, projection } = glplot.cameraParams;
  /** @param {number[]} point @param {number[]} matrix */
  const times = (point, matrix) =>
    [0, 1, 2, 3].map((row) =>
      point.reduce((sum, part, at) => sum + matrix[4 * at + row] * part, 0),
    );
  return (...point) => {
    const scaled = [...point.map((part, axis) => part * dataScale[axis]), 1];
    const [x, y, , w] = [model, view, projection].reduce(times, scaled);
    return w > 0 ? [((1 + x / w) * width) / 2, ((1 - y / w) * height) / 2] : [NaN, NaN];
  };
}

/**
 * @param {HTMLCanvasElement} canvas @param {import("./geometry.js").Layout} layout @param {Projection} project
 * @returns {Card[]} Those of the lifted cells.
 */
export function writeLabels(canvas, layout, project) {
  const { clientWidth: width, clientHeight: height } = canvas;
  Object.assign(canvas, { width: width * devicePixelRatio, height: height * devicePixelRatio });
  const pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
  const family = getComputedStyle(canvas).fontFamily;
  const [ink, quiet] = [colour("ink"), colour("quiet")];
  Object.assign(pen, { textBaseline: "middle", font: `13px ${family}` });

  /** @param {string} text @param {number} x @param {number} y @param {CanvasTextAlign} align */
  const lay = (text, x, y, align, room = 0.9) => {
    const [at, right, down] = [project(x, y, 0), project(x + 0.1, y, 0), project(x, y - 0.1, 0)];
    const turn = [right, down].flatMap(([a, b]) =>
      [a - at[0], b - at[1]].map((d) => (10 * d) / CELL_PIXELS),
    );
    if (!(turn[0] * turn[3] - turn[1] * turn[2] > 0.03)) return; // Too small, or seen edge on.
    pen.setTransform(new DOMMatrix([...turn, ...at].map((part) => part * devicePixelRatio)));
    pen.textAlign = align;
    pen.fillText(fitted(pen, text, room * CELL_PIXELS), 0, 0);
  };
  pen.fillStyle = quiet;
  for (const { left, back, name, rows, columns } of layout.plates) {
    columns.forEach((letter, at) => lay(letter, left + at + 0.5, back + ROW_DEPTH / 2, "center"));
    rows.forEach((row, at) =>
      lay(String(row), left - 0.08, back - (at + 0.5) * ROW_DEPTH, "right"),
    );
    lay(name, left, back - (rows.length + 0.6) * ROW_DEPTH, "left", columns.length + 1);
  }
  pen.fillStyle = ink;
  for (const { text, x, y, z, kind } of layout.nodes) {
    if (z === 0)
      lay(text, x + (kind === "words" ? -0.43 : 0.43), y, kind === "words" ? "left" : "right");
  }
  pen.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
  return writeCards(pen, layout.nodes, project, family, [width, height]);
}

/**
 * The highest go first, and each takes the nearest free place. One that finds none has a tip only.
 * @param {CanvasRenderingContext2D} pen @param {Placed[]} nodes @param {Projection} project
 * @param {string} family @param {number[]} size
 */
function writeCards(pen, nodes, project, family, [right, bottom]) {
  const [ink, quiet, surface, accent, problem] = [
    "ink",
    "quiet",
    "surface",
    "accent",
    "problem",
  ].map(colour);
  /** @type {Card[]} */
  const cards = [];
  const [picked] = nodes;
  const [middle, foot] = project(picked.x, picked.y, picked.z);
  cards.push({
    ...HANDLE,
    left: middle - HANDLE.width / 2,
    top: foot - HANDLE.height,
    node: picked,
  });
  const fonts = [`600 12px ${family}`, `11px ${family}`];
  /** @type {(() => void)[]} */
  const faces = [];
  for (const node of nodes.filter(({ z }) => z > 0).sort((a, b) => b.z - a.z)) {
    if (cards.length > MOST_CARDS) break;
    const name = node.plate ? node.address : node.address.split("!").at(-1);
    const value = node.blank ? "blank" : `${node.text}${node.doubt ? " ?" : ""}`;
    const texts = [`${shortened(name)}  ${value}`, node.formula || node.label || ""].filter(
      Boolean,
    );
    const widths = texts.map(
      (text, line) => Object.assign(pen, { font: fonts[line] }).measureText(text).width,
    );
    const [width, height] = [
      Math.min(WIDEST_CARD, Math.max(...widths)) + 12,
      5 + 14 * texts.length,
    ];
    const [x, y] = project(node.x, node.y, node.z);
    const places = [0, -1, 1].flatMap((down) =>
      [0, 1, -1, 2, -2].map((across) => ({
        left: Math.max(0, Math.min(right - width, x - width / 2 + across * (width / 2 + 8))),
        top: Math.max(0, Math.min(bottom - height, y + 3 + down * 36)),
      })),
    );
    const place = places.find(({ left, top }) =>
      cards.every(
        (c) =>
          left > c.left + c.width ||
          c.left > left + width ||
          top > c.top + c.height ||
          c.top > top + height,
      ),
    );
    if (!place || !(x >= 0 && x <= right && y >= 0 && y <= bottom)) continue;
    const { left, top } = place;
    const edge = node.kind === "warning" ? problem : node.distance === 0 ? accent : quiet;
    cards.push({ left, top, width, height, node });
    Object.assign(pen, { strokeStyle: edge, lineWidth: 0.6 });
    pen.stroke(new Path2D(`M${x},${y}L${left + width / 2},${top + height / 2}`));
    faces.push(() => {
      Object.assign(pen, { strokeStyle: edge, fillStyle: surface, textAlign: "left" });
      pen.lineWidth = node.distance === 0 || node.kind === "warning" ? 1.6 : 0.6;
      pen.beginPath();
      pen.roundRect(left, top, width, height, 4);
      pen.fill();
      pen.stroke();
      texts.forEach((text, line) => {
        Object.assign(pen, { font: fonts[line], fillStyle: line ? quiet : ink });
        pen.fillText(fitted(pen, text, WIDEST_CARD), left + 6, top + 10 + 14 * line);
      });
    });
  }
  faces.forEach((draw) => draw());
  return cards;
}

/** A long sheet name gives way to the cell's. @param {string} [address] */
function shortened(address = "") {
  return address.replace(/^'?(.{7})[^!]{4,}!/, "$1…!");
}

/** @param {CanvasRenderingContext2D} pen @param {string} text @param {number} room */
function fitted(pen, text, room) {
  const { width } = pen.measureText(text);
  return width <= room
    ? text
    : `${text.slice(0, Math.max(0, (text.length * room) / width - 1.5))}…`;
}

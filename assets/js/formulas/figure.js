// The Plotly figure of the 3D view: tiles, ruled lines and arches. labels.js writes on it.
import { archBetween, ROW_DEPTH } from "./geometry.js";

/** @typedef {import("./geometry.js").Layout} Layout */

/** @param {string} name */
export function colour(name) {
  return getComputedStyle(document.body).getPropertyValue(`--${name}`).trim();
}

/** @param {Layout} layout @param {object} camera */
export function figureOf(layout, camera) {
  const { width, depth, top } = layout;
  const scale = 1.5 / Math.max(width, depth * 1.1, 5);
  /** @param {number[]} range */
  const axis = (range) => ({ range, visible: false, showspikes: false });
  const scene = {
    xaxis: axis([0, width]),
    yaxis: axis([0, depth]),
    zaxis: axis([-0.05, top + 0.7]),
    aspectmode: "manual",
    aspectratio: { x: width * scale, y: depth * scale, z: 1.15 },
    camera,
    dragmode: "turntable",
    hovermode: false,
  };
  const lifted = (/** @type {{z: number}[]} */ ends) =>
    ends.every(({ z }) => z > 0) || ends[1].z > 0;
  const toBlanks = layout.arches.filter(([from]) => from.blank);
  const others = layout.arches.filter(([from]) => !from.blank);
  const flow = [colour("flow-from"), colour("flow-to")];
  const data = [
    tiles(layout),
    rules(layout),
    arches(
      others.filter((ends) => !lifted(ends)),
      flow,
      layout.nodes.some(({ z }) => z > 0) ? 0.22 : 0.5,
      2,
    ),
    arches(others.filter(lifted), flow, 0.85, 4),
    arches(toBlanks, [colour("problem"), colour("problem")], 0.9, 4),
  ];
  const margin = { l: 0, r: 0, t: 0, b: 0 };
  return { data, layout: { scene, margin, showlegend: false, paper_bgcolor: colour("surface") } };
}

/** @param {Layout} layout */
function tiles({ nodes }) {
  const kinds = ["words", "number", "formula", "range", "warning"];
  const fills = Object.fromEntries(kinds.map((kind) => [kind, colour(`tile-${kind}`)]));
  const drawn = nodes.flatMap((node) => (node.z > 0 ? [{ ...node, z: 0 }, node] : [node]));
  const corners = [
    [-1, -1],
    [1, -1],
    [1, 1],
    [-1, 1],
  ];
  /** @param {number[]} two */
  const indexes = (two) => drawn.flatMap((_, at) => two.map((corner) => 4 * at + corner));
  return {
    type: "mesh3d",
    x: drawn.flatMap(({ x }) => corners.map(([side]) => x + 0.47 * side)),
    y: drawn.flatMap(({ y }) => corners.map(([, side]) => y + 0.44 * ROW_DEPTH * side)),
    z: drawn.flatMap(({ z }) => corners.map(() => z)),
    i: indexes([0, 0]),
    j: indexes([1, 2]),
    k: indexes([2, 3]),
    facecolor: drawn.flatMap(({ kind }) => [fills[kind], fills[kind]]),
    lighting: { ambient: 1, diffuse: 0, specular: 0, fresnel: 0 },
    hoverinfo: "skip",
  };
}

/** The plates' grids, and a stem under each lifted cell. @param {Layout} layout */
function rules({ plates, nodes }) {
  const stems = nodes
    .filter(({ z }) => z > 0)
    .map(({ x, y, z }) => [
      [x, y, 0],
      [x, y, z],
    ]);
  const grids = plates.flatMap(({ left, back, rows, columns }) => {
    const [right, front] = [left + columns.length, back - rows.length * ROW_DEPTH];
    return [
      ...[0, ...rows].map((_, at) => [left, right].map((x) => [x, back - at * ROW_DEPTH, 0])),
      ...[0, ...columns].map((_, at) => [back, front].map((y) => [left + at, y, 0])),
    ];
  });
  return { ...lines([...grids, ...stems]), line: { color: colour("rule"), width: 1.5 } };
}

/** @param {any[][]} pairs @param {string[]} ends @param {number} opacity @param {number} width */
function arches(pairs, [from, to], opacity, width) {
  const curves = pairs.map(archBetween);
  const color = curves.flatMap((points) => [...points.map((point) => point[3]), 1]);
  const colorscale = [
    [0, from],
    [1, to],
  ];
  return { ...lines(curves), opacity, line: { color, colorscale, cmin: 0, cmax: 1, width } };
}

/** @param {number[][][]} curves */
function lines(curves) {
  const [x, y, z] = [0, 1, 2].map((axis) =>
    curves.flatMap((points) => [...points.map((point) => point[axis]), null]),
  );
  return { type: "scatter3d", mode: "lines", x, y, z, hoverinfo: "skip" };
}

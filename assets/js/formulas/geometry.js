// Where things stand in the 3D view. A column is 1 wide, and a level is 1 high.

/**
 * @typedef {object} Node
 * @property {string} address
 * @property {number} plate
 * @property {number} row
 * @property {number} column
 * @property {number | null} distance From the picked cell, if the lift reaches it.
 * @property {number} floor
 * @property {"words" | "number" | "formula" | "range" | "warning"} kind
 * @property {string} text
 * @property {string} [formula]
 * @property {string} [label]
 * @property {boolean} [blank]
 * @property {boolean} [doubt]
 * @typedef {Node & {x: number, y: number, z: number}} Placed
 * @typedef {{name: string, rows: number[], columns: string[]}} Plate
 * @typedef {{height: number, plates: Plate[], nodes: Node[], arches: number[][], note: string}} Stage
 */

export const ROW_DEPTH = 0.36;
const PLATE_GAP = 1.1;
const ARCH_STEPS = 10;

/** @param {Stage} stage @param {number} height Of the picked cell. */
export function layOut(stage, height) {
  // Other sheets lie one behind another, to the right of the picked cell's.
  const beside = stage.plates[0].columns.length + PLATE_GAP;
  let front = 0;
  const plates = stage.plates.map((plate, at) => {
    const back = front + plate.rows.length * ROW_DEPTH;
    if (at > 0) front = back + PLATE_GAP;
    return { ...plate, left: at && beside, back, shown: at === 0 };
  });
  /** @type {Placed[]} */
  const nodes = stage.nodes.map((node) => ({
    ...node,
    x: plates[node.plate].left + node.column + 0.5,
    y: plates[node.plate].back - (node.row + 0.5) * ROW_DEPTH,
    z: Math.max(0, node.floor, height - (node.distance ?? Infinity)),
  }));
  for (const ends of stage.arches) {
    if (ends.some((end) => nodes[end].z > 0))
      ends.forEach((end) => (plates[nodes[end].plate].shown = true));
  }
  for (const node of nodes) plates[node.plate].shown ||= node.z > 0;
  const isShown = (/** @type {Placed} */ node) => plates[node.plate].shown;
  return {
    plates: plates.filter((plate) => plate.shown),
    nodes: nodes.filter(isShown),
    arches: stage.arches
      .map((ends) => ends.map((end) => nodes[end]))
      .filter((ends) => ends.every(isShown)),
    width: Math.max(...plates.map(({ left, columns }) => left + columns.length)),
    depth: Math.max(...plates.map(({ back }) => back)),
    top: Math.max(2, height, ...nodes.map((node) => node.floor)),
  };
}

/** @typedef {ReturnType<typeof layOut>} Layout */

/** @param {Placed[]} ends @returns {number[][]} Points, each with how far along it is. */
export function archBetween([from, to]) {
  const length = Math.hypot(to.x - from.x, to.y - from.y);
  const rise = Math.min(0.6, 0.12 + 0.16 * length) / (1 + 2 * Math.abs(to.z - from.z));
  return Array.from({ length: ARCH_STEPS + 1 }, (_, step) => {
    const t = step / ARCH_STEPS;
    const [x, y] = [from.x + (to.x - from.x) * t, from.y + (to.y - from.y) * t];
    return [x, y, from.z + (to.z - from.z) * t + 4 * rise * t * (1 - t) + 0.02, t];
  });
}

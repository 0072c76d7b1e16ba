import assert from "node:assert/strict";
import { test } from "node:test";
import { archBetween, layOut, ROW_DEPTH } from "../../assets/js/formulas/geometry.js";

const plate = (name) => ({ name, rows: [1, 2], columns: ["A", "B", "C"] });
const node = (address, more) => ({
  address,
  plate: 0,
  row: 0,
  column: 0,
  distance: null,
  floor: 0,
  ...more,
});
const stage = (nodes, arches = []) => ({ plates: ["a", "b", "c"].map(plate), nodes, arches });
const names = (layout) => layout.plates.map(({ name }) => name);

test("a cell stands in the middle of its place, with the first row at the back", () => {
  const [first, last] = layOut(stage([node("A1"), node("C2", { row: 1, column: 2 })]), 0).nodes;
  assert.deepEqual([first.x, last.x], [0.5, 2.5]);
  assert.ok(Math.abs(first.y - 1.5 * ROW_DEPTH) < 1e-9);
  assert.ok(Math.abs(last.y - 0.5 * ROW_DEPTH) < 1e-9);
});

test("a lifted cell pulls others up one level less for each step, but not below their floor", () => {
  const nodes = [0, 1, 5, null].map((distance) => node("A1", { distance }));
  const layout = layOut(stage([...nodes, node("A1", { distance: 2, floor: 4 })]), 3);
  assert.deepEqual(
    layout.nodes.map(({ z }) => z),
    [3, 2, 0, 0, 4],
  );
  assert.equal(layout.top, 4);
});

test("another sheet shows only when an arch to it has a lifted end", () => {
  const nodes = [
    node("A1", { distance: 0 }),
    node("b!A1", { plate: 1 }),
    node("c!A1", { plate: 2 }),
  ];
  const linked = stage(nodes, [
    [1, 0],
    [2, 1],
  ]);
  const [flat, lifted] = [layOut(linked, 0), layOut(linked, 1)];
  assert.deepEqual([names(flat), flat.arches], [["a"], []]);
  assert.deepEqual(names(lifted), ["a", "b"]);
  assert.deepEqual(
    lifted.arches.map((ends) => ends.map(({ address }) => address)),
    [["b!A1", "A1"]],
  );
  assert.deepEqual([lifted.width, lifted.depth], [flat.width, flat.depth]);
});

test("an arch joins its ends and is highest half way", () => {
  const points = archBetween([
    { x: 0, y: 0, z: 0 },
    { x: 4, y: 2, z: 0 },
  ]);
  assert.deepEqual(points.at(0), [0, 0, 0.02, 0]);
  assert.deepEqual(points.at(-1), [4, 2, 0.02, 1]);
  const [x, y] = points.reduce((one, other) => (other[2] > one[2] ? other : one));
  assert.deepEqual([x, y], [2, 1]);
});

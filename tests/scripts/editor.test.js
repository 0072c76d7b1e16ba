import assert from "node:assert/strict";
import { test } from "node:test";

// The module builds its text box when it is imported. The functions under test never touch that.
const anything = new Proxy(() => {}, { get: () => anything, apply: () => anything });
Object.assign(globalThis, { window: anything, document: anything, addEventListener: anything });
const { blockOf, isTyping } = await import("../../assets/js/editing/editor.js");

test("pasted text is split at tabs and at any kind of line end", () => {
  for (const end of ["\n", "\r\n", "\r"]) {
    assert.deepEqual(blockOf(`a\tb${end}c\td`), [
      ["a", "b"],
      ["c", "d"],
    ]);
  }
});

test("the line end that Excel puts after the last row adds no row", () => {
  assert.deepEqual(blockOf("a\r\nb\r\n"), [["a"], ["b"]]);
});

test("empty cells keep their places", () => {
  assert.deepEqual(blockOf("\ta\t\t"), [["", "a", "", ""]]);
});

test("a quoted cell may hold tabs, line ends and doubled quotes", () => {
  assert.deepEqual(blockOf('"a\tb\nc"\t"say ""hi"""'), [["a\tb\nc", 'say "hi"']]);
});

test("a quote that does not enclose a cell is text", () => {
  assert.deepEqual(blockOf('5" nail\t"a" b'), [['5" nail', '"a" b']]);
});

test("a letter starts an edit, and a shortcut or a named key does not", () => {
  assert.ok(isTyping({ key: "é" }));
  assert.ok(!isTyping({ key: "c", ctrlKey: true, altKey: false }));
  assert.ok(!isTyping({ key: "Enter" }));
});

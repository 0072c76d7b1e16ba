// Typing, pasting, and adding and deleting rows and columns in the sheet.
import { define, gesture } from "../actions.js";
import { setBusy } from "../busy.js";
import { blockOf, isTyping, openEditor } from "../editing/editor.js";
import { DIVIDER, item, openMenu } from "../menu.js";
import { notify } from "../notices.js";
import { ask } from "../server.js";
import { dispatch, revision, shown } from "../state.js";
import { columnWithId, sheet, thousands } from "./grid.js";
import { focusCell, visibleRows } from "./scrolling.js";

function isReadOnly() {
  return document.body.classList.contains("read-only");
}

/** The edit that would put text in a cell of the grid. @param {number} position @param {string} id */
function target(position, id) {
  const [row, column] = [sheet.api.getDisplayedRowAtIndex(position)?.data?.id, columnWithId(id)];
  if (row === undefined || !column || isReadOnly()) return null;
  return { type: "set_cells", row, position, column: column.name, seen: revision() };
}

/** @param {number} position @param {string} id @param {string} [first] The key that began it. */
async function edit(position, id, first) {
  const [setting, column] = [target(position, id), columnWithId(id)];
  const element = document.querySelector(`#grid [row-index="${position}"] [col-id="${id}"]`);
  if (!setting || !(element instanceof HTMLElement)) return;
  if (column?.formula) return notify(`“${column.name}” is calculated: ${column.formula}`);
  const save = async (/** @type {string} */ text) => {
    const problem = await dispatch({ ...setting, texts: [[text]] }, { quiet: true });
    setting.seen = revision(); // After a conflict the other edit has been shown.
    return problem;
  };
  /** @param {number} down @param {number} across */
  const leave = async (down, across) => {
    // Tab stays with the row, which the edit may have moved.
    const now = across
      ? await ask("place", sheet.shown, { row: setting.row }).catch(() => null)
      : position;
    if (now === null) return;
    const columns = sheet.api.getAllDisplayedColumns();
    const at = columns.indexOf(sheet.api.getColumn(id));
    const row = Math.max(0, Math.min(sheet.rows - 1, now + down));
    sheet.api.ensureIndexVisible(row);
    sheet.api.ensureColumnVisible(columns[at + across] ?? columns[at]);
    return focusCell(row, columns[at + across] ?? columns[at]);
  };
  if (first) return openEditor({ element, save, leave }, first, false);
  setBusy("cell", true);
  // The sheet may show a value rounded or cut short.
  await ask("written", sheet.shown, { row: setting.row, column: setting.column })
    .then((text) => openEditor({ element, save, leave }, text, true))
    .catch((error) => notify(error.message, "problem"));
  setBusy("cell", false);
}

/** @param {any} press @returns {boolean} Whether the key was one for editing. */
export function onEditKey({ event, node, column }) {
  const [position, id] = [node.rowIndex, column.getId()];
  const setting = target(position, id);
  if (!setting) return false;
  if (event.key === "Delete" || event.key === "Backspace") dispatch({ ...setting, texts: [[""]] });
  else if (event.key === "F2" || event.key === "Enter") edit(position, id);
  else if (isTyping(event)) edit(position, id, event.key);
  else return false;
  return true;
}

/** For a cell's menu. @param {number} position @param {string} id @param {number[][]} spans */
export function editItems(position, id, spans) {
  if (isReadOnly()) return [];
  const rows = spans.reduce((sum, [start, stop]) => sum + stop - start, 0);
  const deleting = gesture("delete_rows", { spans, seen: revision() });
  return [
    DIVIDER,
    columnWithId(id) && item("Edit cell", { do: "editCell", position, id }, "pencil", "F2"),
    item("Add a row", gesture("add_row", { position }), "plus-lg"),
    item(rows > 1 ? `Delete ${thousands(rows)} rows` : "Delete row", deleting, "trash"),
  ];
}

/** For a header's menu. @param {import("./grid.js").Column} described */
export function columnItems({ name: column, formula, role }) {
  const choosing = item(`Role: ${role}…`, { do: "chooseRole", column }, "tag");
  choosing[1].className += " change-role";
  if (isReadOnly()) return [choosing];
  const changing = { do: "form", name: "column", about: { column, seen: revision() } };
  return [
    DIVIDER,
    choosing,
    item(formula ? "Change name or formula…" : "Rename…", changing, "pencil"),
    item("Add a column…", { do: "form", name: "column" }, "plus-lg"),
    item("Delete column", gesture("delete_column", { column }), "trash"),
  ];
}

/** @param {number} position Of a row that has just been added. */
export function focusNewRow(position) {
  const shown = sheet.columns.filter(({ hidden }) => !hidden);
  const { id } = shown.find(({ tint, formula }) => tint !== "grouped" && !formula) ?? shown[0];
  sheet.api.ensureColumnVisible(id);
  focusCell(position, sheet.api.getColumn(id));
}

export function startEditing() {
  sheet.api.addEventListener("cellDoubleClicked", (/** @type {any} */ { rowIndex, column }) =>
    edit(rowIndex, column.getId()),
  );
  document.addEventListener("paste", (event) => {
    const focused = document.activeElement?.matches("#grid .ag-cell") && sheet.api.getFocusedCell();
    const setting = focused && target(focused.rowIndex, focused.column.getId());
    const text = event.clipboardData?.getData("text/plain");
    if (setting && text) dispatch({ ...setting, texts: blockOf(text) });
  });
}

define("editCell", ({ position, id }) => edit(position, id));
define("chooseRole", async ({ column }) => {
  setBusy("role", true);
  await ask("roles", shown(), { column })
    .then((items) => openMenu(items))
    .catch((error) => notify(error.message, "problem"));
  setBusy("role", false);
});
define("addRow", () => dispatch({ type: "add_row", position: visibleRows().first }));
addEventListener("change", ({ target: list }) => {
  const box = document.querySelector("#column-formula");
  if (!(list instanceof HTMLSelectElement && list.matches(".insert-part"))) return;
  if (!(box instanceof HTMLInputElement)) return;
  box.focus();
  // Unlike setting the value, this tells React, and Ctrl+Z takes it back.
  document.execCommand("insertText", false, (box.value ? "" : "=") + list.value);
  list.value = "";
});

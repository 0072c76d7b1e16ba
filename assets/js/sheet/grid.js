// The grid and what it was last told to show, for the modules of the sheet.

/**
 * @typedef {object} Column
 * @property {string} id
 * @property {string} name
 * @property {string} type
 * @property {string} role
 * @property {boolean} utc
 * @property {string | null} formula
 * @property {number} width
 * @property {boolean} hidden
 * @property {boolean} pinned
 * @property {"grouped" | "summarised" | null} tint
 * @property {{descending: boolean, rank: number} | null} sort
 */

export const ROW_NUMBERS = "row";

export const sheet = {
  /** @type {any} AG Grid's interface. */
  api: null,
  /** @type {import("../address.js").Shown} The view that the rows come from. */
  shown: { table: "", view: {} },
  /** Of the data. */
  version: "",
  /** How many are selected. */
  rows: 0,
  allRows: 0,
  /** Of a wide table's unpinned columns, blocks of rows have only so many, from the first. */
  sent: { first: 0, most: Infinity },
  /** @type {Column[]} */
  columns: [],
};

/** @param {string} id */
export function columnWithId(id) {
  return sheet.columns.find((column) => column.id === id);
}

/** @param {number} number */
export function thousands(number) {
  return number.toLocaleString("en");
}

// Shows the tab that the view names, and knows the table's columns for every tab.
import { define } from "./actions.js";
import { byId } from "./dash.js";
import { draw } from "./markup.js";
import { pickColumn } from "./menu.js";
import { measures, panel } from "./state.js";

/** @type {{name: string, type: string}[]} */
let columns = [];

panel("tabs", (drawing) => {
  if (!drawing) return;
  columns = drawing.columns;
  if (document.body.dataset.tab !== drawing.tab) document.body.dataset.tab = drawing.tab;
  draw(byId("tabs"), drawing.markup);
  for (const page of byId("tab-pages").children) {
    const hidden = page.id !== drawing.tab;
    Object.assign(page, { hidden, inert: hidden });
  }
});

measures.push(() => ({ window_height: innerHeight, is_phone: innerWidth <= 700 }));
define("pick", (action, from) => pickColumn(columns, action, from));

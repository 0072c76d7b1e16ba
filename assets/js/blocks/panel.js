// Shows the Rich table tab.
import { byId } from "../dash.js";
import { draw } from "../markup.js";
import { panel } from "../state.js";
import "./dragging.js";
import "./fields.js";
import "./grid.js";
import { showResult } from "./result.js";

panel("blocks", (drawing) => {
  if (drawing) {
    for (const part of ["fields", "tools", "canvas"]) draw(byId(`rich-${part}`), drawing[part]);
  }
  showResult(drawing?.result);
});

// Brings the Formulas tab into line with the view.
import { byId } from "../dash.js";
import { draw } from "../markup.js";
import { panel } from "../state.js";
import { showCells } from "./cells.js";
import { showStage } from "./stage.js";

panel("formulas", (drawing) => {
  if (!drawing) return;
  byId("cells-body").hidden = byId("cells-tools").hidden = Boolean(drawing.message);
  draw(byId("cells-message"), drawing.message);
  if (drawing.message) return;
  draw(byId("cells-tools"), drawing.tools);
  draw(byId("cells-sheets"), drawing.sheets);
  draw(byId("cells-lists"), drawing.lists);
  draw(byId("stage-tools"), drawing.stageTools);
  showCells(drawing.grid);
  showStage(drawing.stage);
});

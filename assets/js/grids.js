// Puts a further AG Grid on the page, when its tab first needs it.
import { setBusy } from "./busy.js";
import { setProps, whenPresent } from "./dash.js";
import { keepPlaceOnFocus } from "./grid-focus.js";

const OPTIONS = {
  rowBuffer: 2,
  maxBlocksInCache: 3,
  maxConcurrentDatasourceRequests: 1e9,
  animateRows: false,
  suppressColumnMoveAnimation: true,
  suppressNoRowsOverlay: true,
  suppressScrollOnNewData: true,
};

/**
 * @param {string} id It goes into the element whose id is this and `-holder`.
 * @param {object} options
 * @param {(api: any) => void} ready
 */
export async function addGrid(id, options, ready) {
  setBusy(id, true);
  const dashGridOptions = { ...OPTIONS, ...options };
  const props = { id, rowModelType: "infinite", dashGridOptions, style: { height: null } };
  setProps(`${id}-holder`, { children: { namespace: "dash_ag_grid", type: "AgGrid", props } });
  ready(await gridWithId(id));
  setBusy(id, false);
}

/** @param {string} id */
export async function gridWithId(id) {
  await whenPresent(`#${id} .ag-root`);
  const api = await window.dash_ag_grid.getApiAsync(id);
  // dash-ag-grid puts in a datasource of its own when the grid is ready. Ours must come after it.
  while (!api.getGridOption("datasource")) await new Promise((resolve) => setTimeout(resolve, 5));
  keepPlaceOnFocus(id);
  return api;
}

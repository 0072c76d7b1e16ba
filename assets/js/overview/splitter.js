// The edge between the overview and the sheet, which can be dragged.
import { byId } from "../dash.js";
import { dispatch } from "../state.js";

const NARROWEST = 200;
const LEAST_BESIDE = 240;
const KEY_STEP = 32;

/** @param {number} width */
export function setWidth(width) {
  byId("overview").style.width = `${width}px`;
  byId("splitter").ariaValueNow = String(width);
  byId("splitter").ariaValueMax = String(innerWidth - LEAST_BESIDE);
}

/** @param {number} wanted */
function allowed(wanted) {
  return Math.round(Math.max(NARROWEST, Math.min(wanted, innerWidth - LEAST_BESIDE)));
}

/** @param {number | null} width Null fits the overview to its columns. */
function keep(width) {
  dispatch({ type: "resize_overview", width }, { history: "replace" });
}

export function startSplitter() {
  const splitter = byId("splitter");
  const width = () => byId("overview").offsetWidth;
  splitter.onpointerdown = ({ pointerId, clientX: from }) => {
    const before = width();
    splitter.setPointerCapture(pointerId);
    splitter.onpointermove = ({ clientX }) => setWidth(allowed(before + clientX - from));
    splitter.onlostpointercapture = () => {
      splitter.onpointermove = null;
      if (width() !== before) keep(width());
    };
  };
  splitter.ondblclick = () => keep(null);
  splitter.onkeydown = ({ key }) => {
    const step = { ArrowLeft: -KEY_STEP, ArrowRight: KEY_STEP }[key];
    if (!step) return;
    setWidth(allowed(width() + step));
    keep(width());
  };
}

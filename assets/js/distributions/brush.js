// Over a column of the overview: drag to select rows, turn the wheel to zoom, hover for a row's name.
import { components, h } from "../markup.js";
import { ask } from "../server.js";
import { dispatch, shown } from "../state.js";
import { askTip } from "../tips.js";

const { React } = window;
const WHEEL_PAUSE = 60;
let turned = 0;
let timer = 0;

/**
 * @param {object} properties
 * @param {string} properties.className
 * @param {[number, number]} properties.shown The positions of the rows that it spans.
 * @param {number} properties.lines
 * @param {number} properties.bins 0 for an ordinary column.
 * @param {string} properties.column
 * @param {number} [properties.pin] A pinned overview has only the tip.
 */
components.RowBrush = function RowBrush({
  className,
  shown: [start, stop],
  lines,
  bins,
  column,
  pin,
}) {
  const [drag, setDrag] = React.useState(null);
  const isLive = pin === undefined && lines > 0;

  /** @param {any} event */
  const placeOf = ({ currentTarget, clientX, clientY }) => {
    const { left, top, width, height } = currentTarget.getBoundingClientRect();
    const within = (/** @type {number} */ share) => Math.max(0, Math.min(0.999999, share));
    const y = within((clientY - top) / height);
    return {
      y,
      line: Math.floor(y * lines),
      bin: Math.floor(within((clientX - left) / width) * bins),
    };
  };
  /** As `line_starts` on the server. @param {number[]} ends */
  const rowsOf = (...ends) => {
    const first = (/** @type {number} */ line) =>
      start + Math.floor((line * (stop - start)) / lines);
    return { start: first(Math.min(...ends)), stop: first(Math.max(...ends) + 1) };
  };

  const handlers = {
    onPointerDown(/** @type {any} */ event) {
      if (event.button !== 0 || !isLive) return;
      event.currentTarget.setPointerCapture(event.pointerId);
      setDrag([placeOf(event).line, placeOf(event).line]);
    },
    onPointerMove(/** @type {any} */ event) {
      if (!lines) return;
      const { line, bin } = placeOf(event);
      if (drag) setDrag([drag[0], line]);
      const question = { ...rowsOf(line), column, pin: pin ?? null, bin: bins ? bin : null };
      askTip(() => ask("spot", shown(), question), event.nativeEvent);
    },
    onPointerUp(/** @type {any} */ event) {
      setDrag(null);
      if (!drag) return;
      const way = event.ctrlKey || event.metaKey ? "toggle" : event.shiftKey ? "add" : "replace";
      dispatch({ type: "pick_rows", of: "overview", way, ...rowsOf(drag[0], placeOf(event).line) });
    },
    onPointerCancel: () => setDrag(null),
    onPointerLeave: () => askTip(null),
    onWheel(/** @type {any} */ event) {
      if (!isLive || event.ctrlKey) return;
      const [at, moves] = [placeOf(event).y, event.shiftKey];
      turned += (event.deltaY || event.deltaX) * (event.deltaMode ? 30 : 1);
      clearTimeout(timer);
      timer = window.setTimeout(() => {
        const change = moves
          ? { factor: 1, by: turned / 400 }
          : { factor: 2 ** (-turned / 200), at };
        dispatch({ type: "zoom_rows", ...change }, { history: "replace" });
        turned = 0;
      }, WHEEL_PAUSE);
    },
  };
  const [low, high] = drag ? [Math.min(...drag), Math.max(...drag) + 1] : [0, 0];
  const inset = `${(100 * low) / lines}% 0 ${100 - (100 * high) / lines}%`;
  const outline = drag && h("div", { className: "brush", style: { inset } });
  return h("div", { className: `${className} ${isLive ? "live" : ""}`, ...handlers }, outline);
};

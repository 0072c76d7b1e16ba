// The line down a conditional chart. Dragging it, or the arrow keys, changes the condition.
import { components, h } from "../markup.js";
import { dispatch } from "../state.js";

/** @typedef {[value: string, fraction: number]} Stop */

/**
 * @param {{index: number, label: string, left: number, width: number, value: string, at: number, stops: Stop[]}} properties
 */
components.Threshold = function Threshold({ index, label, left, width, value, at, stops }) {
  /** Where it has been moved to, until the view has caught up. */
  const [moved, setMoved] = window.React.useState(null);
  const dragging = window.React.useRef(null);
  window.React.useEffect(() => {
    if (moved?.[0] === value && !dragging.current) setMoved(null);
  });
  const [text, fraction] = moved ?? [value, at];

  /** @param {Stop} stop */
  const commit = async (stop) => {
    setMoved(stop);
    if (await dispatch({ type: "move_threshold", index, value: stop[0] })) setMoved(null);
  };
  /** @param {number} wanted */
  const nearest = (wanted) =>
    stops.reduce((a, b) => (Math.abs(b[1] - wanted) < Math.abs(a[1] - wanted) ? b : a));

  const properties = {
    className: "threshold",
    role: "slider",
    tabIndex: 0,
    title: "Drag to change the condition",
    "aria-label": label,
    "aria-valuenow": Math.round(fraction * 100),
    "aria-valuetext": text,
    style: { left: left + width * fraction },
    onPointerDown: (/** @type {any} */ { currentTarget, pointerId, clientX }) => {
      currentTarget.setPointerCapture(pointerId);
      dragging.current = { from: clientX, fraction, stop: null };
    },
    onPointerMove: (/** @type {PointerEvent} */ { clientX }) => {
      const drag = dragging.current;
      if (!drag || clientX === drag.from) return;
      drag.stop = nearest(drag.fraction + (clientX - drag.from) / width);
      setMoved(drag.stop);
    },
    onLostPointerCapture: () => {
      const stop = dragging.current?.stop;
      dragging.current = null;
      if (stop) commit(stop);
    },
    onKeyDown: (/** @type {KeyboardEvent} */ event) => {
      const others = stops.filter((stop) => stop[0] !== text);
      const next = {
        ArrowRight: others.find((stop) => stop[1] >= fraction),
        ArrowLeft: others.findLast((stop) => stop[1] <= fraction),
      }[event.key];
      if (!next) return;
      event.preventDefault();
      commit(next);
    },
  };
  return h("div", properties, h("span", { className: "threshold-value" }, text));
};

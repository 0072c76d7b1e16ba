// An area across which a range or a box can be dragged. It gives fractions, from the bottom left.
import { components, h } from "../markup.js";
import { dispatch } from "../state.js";

const LEAST_DRAG = 4;

/** @param {any} properties `dragged` is the gesture, and `box` asks for a height too. */
components.Brush = function Brush({ dragged, box, children, ...properties }) {
  const [drag, setDrag] = window.React.useState(null);

  /** @param {any} event */
  const pointAt = ({ currentTarget, clientX, clientY }) => {
    const { left, bottom, width, height } = currentTarget.getBoundingClientRect();
    const fractions = [(clientX - left) / width, (bottom - clientY) / height];
    return {
      clientX,
      clientY,
      fractions: fractions.map((fraction) => Math.max(0, Math.min(1, fraction))),
    };
  };
  /** @param {any} from @param {any} to */
  const spans = (from, to) =>
    [0, 1].map((side) => [from.fractions[side], to.fractions[side]].sort((a, b) => a - b));

  const handlers = {
    onPointerDown: (/** @type {any} */ event) => {
      if (event.button !== 0) return;
      event.currentTarget.setPointerCapture(event.pointerId);
      setDrag({ from: pointAt(event), to: pointAt(event) });
    },
    onPointerMove: (/** @type {any} */ event) => drag && setDrag({ ...drag, to: pointAt(event) }),
    onPointerCancel: () => setDrag(null),
    onPointerUp: (/** @type {any} */ event) => {
      setDrag(null);
      const height = box && drag ? event.clientY - drag.from.clientY : 0;
      if (!drag || Math.hypot(event.clientX - drag.from.clientX, height) < LEAST_DRAG) return;
      const [x, y] = spans(drag.from, pointAt(event));
      dispatch({ ...dragged.gesture, x, ...(box && { y }) });
    },
  };
  let outline = null;
  if (drag) {
    const [x, y] = spans(drag.from, drag.to);
    const [low, high] = box ? y : [0, 1];
    const inset = [1 - high, 1 - x[1], low, x[0]].map((fraction) => `${100 * fraction}%`).join(" ");
    outline = h("div", { className: "brush", style: { inset } });
  }
  return h("div", { ...properties, ...handlers }, children, outline);
};

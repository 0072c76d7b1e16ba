// A rich table that scrolls in windows, and the sparkline that knows which point is pointed at.
import { setBusy } from "../busy.js";
import { components, h, toReact } from "../markup.js";
import { notify } from "../notices.js";
import { ask } from "../server.js";
import { dispatch, shown } from "../state.js";
import { askTip } from "../tips.js";
import { isPreview } from "./result.js";

const { React } = window;
let fetching = 0;

/**
 * @typedef {{markup: any, covers: [number, number][]}} Window What it covers is in pixels.
 * @param {{className: string, index: number, first: Window}} properties
 */
components.RichGrid = function RichGrid({ className, index, first }) {
  const scroller = React.useRef(null);
  const [fetched, setFetched] = React.useState(null);
  const now = React.useRef({ asking: false });
  const drawn = fetched?.of === first ? fetched.window : first;
  Object.assign(now.current, { first, drawn });

  const catchUp = async () => {
    const {
      asking,
      first: of,
      drawn: { covers },
    } = now.current;
    if (asking || !scroller.current || isPreview()) return;
    const {
      scrollTop: top,
      scrollLeft: left,
      clientHeight: height,
      clientWidth: width,
    } = scroller.current;
    const [[above, below], [before, after]] = covers;
    if (top >= above && top + height <= below && left >= before && left + width <= after) return;
    now.current.asking = true;
    setBusy("window", ++fetching > 0);
    try {
      const window = await ask("window", shown(), {
        index,
        top: Math.max(0, top),
        left: Math.max(0, left),
        height,
        width,
      });
      now.current.asking = false;
      setFetched({ of, window });
    } catch (error) {
      now.current.asking = false;
      notify(/** @type {Error} */ (error).message, "problem");
    }
    setBusy("window", --fetching > 0);
  };
  React.useLayoutEffect(() => void catchUp());
  const content = React.useMemo(() => toReact(drawn.markup), [drawn]);
  return h(
    "div",
    {
      ref: scroller,
      className,
      tabIndex: 0,
      role: "region",
      "aria-label": "Rich table",
      onScroll: catchUp,
    },
    content,
  );
};

/** @param {any} properties `places` has an x and a y for each mark, the first of which is `first`. */
components.Spark = function Spark({ block, first, places, children, ...properties }) {
  /** @param {any} event */
  const nearest = ({ currentTarget, clientX, clientY }) => {
    const { left, top } = currentTarget.getBoundingClientRect();
    const far = (/** @type {number} */ at) =>
      Math.hypot(4 * (places[2 * at] - clientX + left), places[2 * at + 1] - clientY + top);
    const marks = Array.from({ length: places.length / 2 }, (_, at) => at);
    return first + marks.reduce((best, at) => (far(at) < far(best) ? at : best));
  };
  const handlers = {
    onPointerMove(/** @type {any} */ event) {
      const index = nearest(event);
      if (!event.buttons) askTip(() => ask("mark", shown(), { block, index }), event.nativeEvent);
    },
    onPointerLeave: () => askTip(null),
    onClick(/** @type {any} */ event) {
      event.stopPropagation();
      askTip(null);
      dispatch({ type: "show_rows", block, index: nearest(event) });
    },
  };
  return h("svg", { ...properties, ...handlers, className: "spark" }, children);
};

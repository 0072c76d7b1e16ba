// Two boxes for the ends of a range. Enter, or leaving both, applies them.
import { components, h } from "../markup.js";
import { dispatch } from "../state.js";

/** @param {{name: string, texts: [string, string], hint: string, version: string, typed: any}} properties */
components.RangeBoxes = function RangeBoxes({ name, texts, hint, version, typed }) {
  /** What has been typed and not yet applied. */
  const [draft, setDraft] = window.React.useState(null);
  const sent = window.React.useRef(null);
  // Text that was refused must not hide a filter that has been set another way.
  window.React.useEffect(
    () => setDraft((/** @type {any} */ now) => (now === sent.current ? null : now)),
    [version],
  );
  const apply = async () => {
    if (!draft || sent.current === draft) return;
    sent.current = draft;
    const problem = await dispatch({ ...typed.gesture, texts: draft });
    if (!problem) setDraft((/** @type {any} */ now) => (now === draft ? null : now));
  };
  const boxes = ["From", "To"].map((label, end) =>
    h("input", {
      key: label,
      className: "text-box",
      placeholder: label + hint,
      "aria-label": `${name} ${label.toLowerCase()}`,
      value: (draft ?? texts)[end],
      onChange: (/** @type {any} */ { target }) =>
        setDraft((draft ?? texts).with(end, target.value)),
      onKeyDown: (/** @type {KeyboardEvent} */ { key }) => key === "Enter" && apply(),
    }),
  );
  const onBlur = (/** @type {any} */ event) =>
    event.currentTarget.contains(event.relatedTarget) || apply();
  return h("div", { className: "range-boxes", onBlur }, boxes);
};

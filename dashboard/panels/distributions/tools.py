"""The rows of tools above the tab."""

from dashboard.analysis.distributions.descriptors import DESCRIPTORS
from dashboard.analysis.distributions.frame import Frame
from dashboard.analysis.distributions.jobs import METHODS
from dashboard.analysis.distributions.metrics import METRICS, metrics_for
from dashboard.analysis.distributions.ordering import cluster_count, compared, metric_of
from dashboard.analysis.distributions.picks import picked_in
from dashboard.analysis.distributions.suggestions import suggestions, title_of
from dashboard.analysis.formatting import BLANK, counted
from dashboard.analysis.source import Source
from dashboard.panels.distributions.panes import Pane
from dashboard.panels.markup import (
    Action,
    Child,
    Element,
    button,
    choice,
    divider,
    el,
    gesture,
    icon,
    icon_button,
    item,
    menu,
    text_box,
)
from dashboard.view.distributions import MOST_CLUSTERS, Distributions


def form_for(editing: str | None = None) -> Action:
    return {"do": "form", "name": "distribution", "about": {"editing": editing}}


def _pick(name: str, chosen: tuple[str, ...], **arguments: str) -> Action:
    return {"do": "pick", "gesture": {"type": name, **arguments}, "chosen": list(chosen)}


def content_tools(source: Source, spec: Distributions | None) -> Element:
    suggested = [
        item(title_of(one), gesture("use_distributions", spec=one), "stars")
        for one in suggestions(source)
    ]
    own = (
        [item(f"Change {one.title}…", form_for(one.name), "pencil") for one in spec.columns]
        if spec
        else []
    )
    if spec and len(spec.columns) > 1:
        own += [
            item(f"Remove {one.title}", gesture("remove_distribution", name=one.name), "x-lg")
            for one in spec.columns
        ]
    what = menu(
        *own,
        *([divider()] if own and suggested else []),
        el("p", "menu-title", "Suggested for this table") if suggested else None,
        *suggested,
    )
    add = button("tool primary add-distribution", form_for(), icon("plus-lg"), "Distribution")
    if spec is None:
        choose = button(
            "tool by-column choose-distribution", what, "Suggestions", icon("chevron-down")
        )
        return el("div", "tool-row", add, choose if suggested else None)
    title = el("span", "clip", title_of(spec))
    return el(
        "div",
        "tool-row",
        button("tool by-column choose-distribution", what, title, icon("chevron-down")),
        add,
        button(
            "tool pick-beside",
            _pick("toggle_ordinary", spec.beside, place="beside"),
            icon("layout-three-columns"),
            "Table columns",
        )
        if spec.table
        else None,
        button(
            "tool pick-strips",
            _pick("toggle_ordinary", spec.strips, place="strips"),
            icon("layout-sidebar-reverse"),
            "Overview columns",
        ),
        el("span", "spacer"),
        button(
            "tool toggle-table",
            gesture("toggle_part", part="table"),
            icon("table"),
            "Table",
            aria_pressed=spec.table,
        ),
        button(
            "tool pin-overview",
            gesture("pin_overview"),
            icon("pin-angle"),
            "Pin",
            title="Keep this overview beside the next, then change the filters or the order",
        ),
        button(
            "tool show-me",
            gesture("toggle_part", part="show_me"),
            icon("grid"),
            "Show me",
            aria_pressed=spec.show_me,
            title="Recommended settings for this data",
        ),
    )


def _orders(frame: Frame) -> Element:
    order = frame.spec.order
    is_ordered = any(
        frame.counted(one.name).bins.positions is not None for one in frame.spec.columns
    )
    likeness = f"Likeness to {BLANK if order.to is None else order.to}"
    titles = {
        "cluster": "Clusters of alike rows",
        "table": "The table’s order",
        **{name: descriptor.title for name, descriptor in DESCRIPTORS.items() if is_ordered},
    }
    entries = [
        item(title, gesture("set_order", changes={"by": by}), "check2" if by == order.by else "")
        for by, title in titles.items()
    ]
    can_pick = picked_in(frame).any()
    entries[1:1] = [
        item("Likeness to the selected row", gesture("order_by_likeness") if can_pick else None)
    ]
    entries[3:3] = [
        item("A column…", _pick("order_by_column", ())),
        divider() if is_ordered else el("Fragment"),
    ]
    now = {**titles, "similarity": likeness, "column": str(order.column)}.get(order.by, order.by)
    return button(
        "tool by-column choose-order", menu(*entries), el("span", "clip", now), icon("chevron-down")
    )


def order_tools(pane: Pane) -> Element:
    frame, spec, order = pane.frame, pane.frame.spec, pane.frame.spec.order
    parts: list[Child] = [el("span", "quiet", "Order by"), _orders(frame)]
    metric = metric_of(frame, order)
    if len(spec.columns) > 1 and order.by not in ("table", "column"):
        names = {
            s.name: f"of {s.title}"
            for s in spec.columns
            if metric or frame.counted(s.name).bins.positions is not None
        }
        value = "" if order.columns else frame.spread(order.column).name
        parts.append(
            choice(
                "order-of",
                "Of",
                value,
                names | ({"": "of all together"} if metric else {}),
                gesture("choose_compared"),
            )
        )
    if metric:
        offered = metrics_for([frame.counted(name) for name in compared(order)])
        control = choice(
            "order-metric",
            "Compare",
            metric,
            {name: METRICS[name].title for name in offered},
            gesture("choose_order", part="metric"),
        )
        parts.append(el("span", "holder", control, title=METRICS[metric].about))
    if order.by == "cluster":
        methods = {n: m.title for n, m in METHODS.items() if len(frame) <= m.most}
        sizes = {str(count): counted(count, "cluster") for count in range(1, MOST_CLUSTERS + 1)}
        parts += [
            choice(
                "order-method",
                "Method",
                order.method,
                methods,
                gesture("choose_order", part="method"),
            ),
            choice(
                "order-clusters",
                "Clusters",
                str(cluster_count(order, len(frame))),
                sizes,
                gesture("choose_order", part="clusters"),
            ),
        ]
    elif order.by not in ("table", "similarity"):
        symbol, words = (
            ("sort-down", "Descending") if order.descending else ("sort-down-alt", "Ascending")
        )
        if order.by == "column" and not frame.source.column(str(order.column)).is_scaled:
            words = "Z to A" if order.descending else "A to Z"
        flip = gesture("set_order", changes={"descending": not order.descending})
        parts.append(button("tool flip-order", flip, icon(symbol), words))
    has = {
        "score": pane.arranged.scores is not None,
        "place": True,
        "cluster": order.by == "cluster",
    }
    titles = {"score": "The score", "place": "The place in this order", "cluster": "The cluster"}
    results = menu(
        *(item(titles[value], gesture("add_as_column", value=value)) for value in has if has[value])
    )
    can_add = pane.arranged.progress is None and len(frame) > 0
    is_zoomed = spec.zoom != (0, 1)
    return el(
        "div",
        "tool-row order-tools",
        *parts,
        button(
            "tool add-as-column",
            results if can_add else None,
            icon("plus-square"),
            "Add as column",
            title="For this table and the sheet",
        ),
        el("span", "spacer"),
        el("span", "quiet zoomed", f"{pane.shown.start + 1:,}–{pane.shown.stop:,}")
        if is_zoomed
        else None,
        icon_button(
            "zoom-rows-in", "zoom-in", "Zoom in (or turn the wheel)", gesture("zoom_rows", factor=2)
        ),
        icon_button(
            "zoom-rows-out",
            "zoom-out",
            "Show all rows",
            gesture("zoom_rows", factor=1e-9) if is_zoomed else None,
        ),
    )


def table_tools(spec: Distributions, listed: int) -> Element:
    search = text_box("search-rows", "Find a row", spec.search, typed=gesture("search_rows"))
    unsort = button(
        "tool link unsort-table", gesture("sort_table", column=None), "Follow the overview"
    )
    size = el("span", "quiet listed", counted(listed, "row"))
    return el("div", "tool-row", search, size, el("span", "spacer"), unsort if spec.sort else None)

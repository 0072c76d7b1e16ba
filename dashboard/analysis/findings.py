"""A few things that stand out in a table, each with the view that shows it."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from typing import Literal

import numpy as np

from dashboard.analysis.buckets import finite_part
from dashboard.analysis.distributions.frame import Frame
from dashboard.analysis.distributions.picks import pack
from dashboard.analysis.distributions.suggestions import suggestions
from dashboard.analysis.filters.axis import percentiles
from dashboard.analysis.filters.defaults import widget_for
from dashboard.analysis.formatting import amount, counted, share, writer
from dashboard.analysis.overview.defaults import fit_as_groups
from dashboard.analysis.roles import measures_of, role_of
from dashboard.analysis.source import Source
from dashboard.analysis.total_rows import counted_twice
from dashboard.analysis.views import first_view
from dashboard.errors import InputError
from dashboard.tables.arrow_values import to_floats, value_at
from dashboard.tables.questions import Groups, Measure, Statistic
from dashboard.view import View, ViewGesture
from dashboard.view.distributions import Order
from dashboard.view.filters import Filter
from dashboard.view.overview import Aggregate, GroupOrder, Overview
from dashboard.view.sheet import Sheet, Sort

_TRIED = 3
_COLUMNS_LOOKED_AT = 200
_MOST_GROUPS = 3000
_TOP_OF_A_LIST = 6
_LEAST_GAP = 0.15
_BEYOND_CHANCE = 4
"""Standard errors. Many groups are tried, so the usual two would find something in any noise."""
_LEAST_ROWS_OF_A_SHAPE = 30
_LEAST_BLANKS = 0.02

Kind = Literal["group", "shape", "blanks", "extreme"]


@dataclass(frozen=True)
class Finding:
    """Something that stands out in a table, with the view that shows it."""

    kind: Kind
    headline: str
    detail: str
    view: View


def findings_of(source: Source) -> list[Finding]:
    return source.base.once("findings", lambda: _find(source.base))


def _find(source: Source) -> list[Finding]:
    finders: list[Callable[[Source, View], Finding | None]] = [_group, _shape, _blanks, _extreme]
    found, usual = [], first_view(source).but(findings=True)
    for finder in finders:
        with suppress(InputError), np.errstate(all="ignore"):
            found.append(finder(source, usual))
    total = counted_twice(source, usual)  # It stands out only for being a sum, as the bar says.
    return [one for one in found if one and not (total and f"“{total.value}”" in one.headline)]


def _comparable(source: Source) -> list[str]:
    """The likeliest measures, without running counts: their average says only how late rows are."""
    return [name for name in measures_of(source) if role_of(source, name) != "level"][:_TRIED]


def _group(source: Source, usual: View) -> Finding | None:
    """The group whose average is farthest from that of all rows, in standard deviations."""
    amounts = _comparable(source)
    columns = [c for c in source.table.columns[:_COLUMNS_LOOKED_AT] if not c.is_dated]
    fits = {c.name: fit_as_groups(source, c) for c in columns if c.name not in amounts}
    names = sorted((name for name in fits if fits[name] > 0), key=lambda name: -fits[name])
    for measure in amounts:  # The likeliest amount wins, since a later one may be a mere code.
        tried = (_standing_out(source, usual, by, measure) for by in names[:_TRIED])
        strength, finding = max(tried, key=lambda pair: pair[0], default=(0, None))
        if strength > _LEAST_GAP:
            return finding
    return None


def _standing_out(
    source: Source, usual: View, by: str, measure: str
) -> tuple[float, Finding | None]:
    counts, table = source.counts(by), source.table
    if not 1 < counts.kinds <= _MOST_GROUPS or not len(counts.rows):
        return 0, None

    def of_all(statistic: Statistic) -> float:
        return float(to_floats(table.aggregate((), None, Measure(statistic, measure)))[0])

    groups = Groups(by, counts.values, counts.values)
    means = to_floats(table.aggregate((), groups, Measure("mean", measure)))
    overall = of_all("mean")
    gaps = np.nan_to_num((means - overall) / np.sqrt(of_all("variance")), posinf=0, neginf=0)
    # It must be in sight when the list is ranked, and large enough to matter.
    places = np.argsort(np.argsort(gaps))
    is_seen = np.where(gaps > 0, len(gaps) - 1 - places, places) < _TOP_OF_A_LIST
    is_sure = np.abs(gaps) * np.sqrt(counts.rows) > _BEYOND_CHANCE
    strengths = np.abs(gaps) * (is_seen & is_sure & (counts.rows >= max(5, counts.total / 500)))
    is_implied = np.average(gaps**2, weights=counts.rows) > 0.95  # As a route's distance is.
    at = int(strengths.argmax())
    label = writer(source, by)(value_at(counts.values, at))
    overview = Overview(
        by=(by,),
        flat=True,
        aggregates=(Aggregate(function="AVERAGE", column=measure),),
        order=GroupOrder(by=0, descending=bool(gaps[at] > 0)),
    )
    sheet = Sheet(pinned=(by,), order=(measure,), start=int(counts.running[at]))
    return float(strengths[at]) * (not is_implied), Finding(
        "group",
        f"{by} “{label}” stands out",
        f"Average {measure} is {amount(float(means[at]))}, against {amount(overall)} overall",
        usual.but(overview=overview, sheet=sheet),
    )


def _shape(source: Source, usual: View) -> Finding | None:
    """The row whose shares differ most from those of all rows, beyond what chance would give."""
    spec = next(iter(suggestions(source)), None)
    if spec is None or len(frame := Frame(source, (), spec)) < 3:
        return None
    counts, totals = frame.counted().counts, frame.counted().totals
    usual_shares = counts.sum(axis=0) / totals.sum()
    gaps = np.abs(counts / totals[:, None] - usual_shares).sum(axis=1) / 2
    noise = np.sqrt(usual_shares * (1 - usual_shares)).sum() / np.sqrt(totals)
    beyond = np.nan_to_num(gaps - noise) * (totals >= _LEAST_ROWS_OF_A_SHAPE)
    if beyond[row := int(beyond.argmax())] < 0.05:
        return None
    label, occurrence = frame.name_of(row)
    alike = Order(by="similarity", to=label, occurrence=occurrence)
    shown = spec.but(order=alike, picked=pack(frame.rows.ids[row : row + 1]))
    return Finding(
        "shape",
        f"{spec.key_column or 'Row'} “{frame.label(row)}” has an unusual shape",
        f"Its spread of {spec.columns[0].name} is the least like the whole",
        usual.but(tab="distributions", distributions=shown),
    )


def _blanks(source: Source, usual: View) -> Finding | None:
    sampled = {name: cells.count(None) for name, cells in source.sample.items()}
    names = sorted((name for name in sampled if sampled[name]), key=lambda n: -sampled[n])[:_TRIED]
    blanks = {name: source.counts(name).blanks for name in names}
    name, rows = max(blanks, key=blanks.__getitem__, default=None), source.table.count(())
    if name is None or blanks[name] < _LEAST_BLANKS * rows:
        return None
    others = (widget for widget in usual.widgets if widget.column != name)
    return Finding(
        "blanks",
        f"{name} is {share(blanks[name], rows)} blank",
        f"It has no value in {counted(blanks[name], 'row')}",
        usual.but(
            filters=[Filter(column=name, values=(None,))],
            widgets=[widget_for(source, name), *others],
        ).with_sheet(order=(name,)),
    )


def _extreme(source: Source, usual: View) -> Finding | None:
    """An amount whose greatest value is far beyond nearly all the others."""
    for name in _comparable(source):
        counts = source.counts(name)
        places, rows = finite_part(counts)
        if len(places) < 10:
            continue
        low, high = percentiles(places, rows, (1, 99))
        if 0 < 2 * (high - low) < places[-1] - high:
            write, bound = writer(source, name), counts.running.searchsorted(0.99 * rows.sum()) - 1
            return Finding(
                "extreme",
                f"{name} reaches {write(value_at(counts.lasts, -1))}",
                f"99% of its values are at most {write(value_at(counts.lasts, int(bound)))}",
                usual.but(
                    overview=Overview(),
                    sort=[Sort(column=name, descending=True)],
                    sheet=Sheet(pinned=(name,)),
                ),
            )
    return None


def toggle_findings(source: Source, view: View) -> View:
    return view.but(findings=not view.findings)


def show_finding(source: Source, view: View, kind: Kind) -> View:
    """Shows a finding's view, and keeps what was built in the other tabs."""
    for finding in findings_of(source):
        if finding.kind == kind:
            found = finding.view
            return view.but(
                tab=found.tab,
                filters=found.filters,
                widgets=found.widgets,
                sort=found.sort,
                sheet=found.sheet,
                overview=found.overview,
                distributions=found.distributions or view.distributions,
            )
    raise InputError("The table has changed, and that no longer stands out.")


GESTURES: list[ViewGesture] = [toggle_findings, show_finding]

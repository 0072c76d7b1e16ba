"""Tables to start from, the best first."""

from dashboard.analysis.blocks.editing import Blocks
from dashboard.analysis.blocks.fields import COUNT, as_dimension, field_for
from dashboard.analysis.blocks.naming import title_of
from dashboard.analysis.overview.defaults import fit_as_groups
from dashboard.analysis.roles import is_measure, measures_of
from dashboard.analysis.source import Source
from dashboard.view import View
from dashboard.view.blocks import Block, Encoding

_FEW, _SOME = 12, 2000
_MOST_FLOW_ENDS = 20


def suggestions(source: Source) -> list[tuple[str, Blocks]]:
    return source.base.once("suggested blocks", lambda: _suggest(source.base))


def with_first_table(source: Source, view: View) -> View:
    return view if view.blocks else view.but(blocks=suggestions(source)[0][1])


def _suggest(source: Source) -> list[tuple[str, Blocks]]:
    columns = source.table.columns[:200]
    classes = [c for c in columns if not c.is_dated and not is_measure(source, c.name)]
    ranked = [c.name for c in sorted(classes, key=lambda c: -fit_as_groups(source, c))[:6]]
    sizes = {name: source.counts(name).kinds for name in ranked}
    groups = [name for name in ranked if 1 < sizes[name] <= _SOME]
    amounts = [field_for(source, name) for name in measures_of(source)[:1]]
    measure = next(iter(amounts), COUNT)
    title = title_of(source, measure)
    if not groups:
        return [(title, (Block(id="b1", encodings=(measure,)),))]

    def rows(name: str, column: str, *parents: str, top: int | None = None) -> Block:
        encodings = (
            Encoding(channel="text", column=column, top=top),
            measure.but(channel="sort_descending"),
        )
        return Block(id=name, layout="rows", parents=parents, encodings=encodings)

    def bars(name: str, parent: str) -> Block:
        return Block(
            id=name, mark="bar", parents=(parent,), encodings=(measure.but(channel="x"), measure)
        )

    def trend(parent: str) -> list[Block]:
        dates = [Encoding(channel="x", column=c.name) for c in columns if c.is_dated][:1]
        lines = [
            (as_dimension(source, along, "x", 120), measure.but(channel="y")) for along in dates
        ]
        return [
            Block(id="b9", mark="line", parents=(parent,), encodings=line, own_scale=True)
            for line in lines
        ]

    count = [Block(id="b2", parents=("b1",), encodings=(COUNT,))] if amounts else []
    ranking = (rows("b1", groups[0]), *count, bars("b3", "b2" if count else "b1"), *trend("b3"))
    found = [(f"{title} by {groups[0]}", ranking)]
    few = [name for name in groups if sizes[name] <= _FEW]
    inner = [name for name in groups if name not in few[:1]]
    if few and inner:
        outer, other = few[0], inner[0]
        nested = (
            rows("b1", outer),
            bars("b2", "b1"),
            rows("b3", other, "b2"),
            bars("b4", "b3"),
            *trend("b4"),
        )
        crosstab = (
            rows("b1", other).but(total=True),
            Block(
                id="b2",
                layout="columns",
                total=True,
                encodings=(Encoding(channel="text", column=outer),),
            ),
            Block(id="b3", parents=("b1", "b2"), encodings=(measure, measure.but(channel="color"))),
        )
        found += [
            (f"Each {outer}, and each {other} within it", nested),
            (f"{other} against {outer}", crosstab),
        ]
        ends = [name for name in inner if sizes[name] <= _MOST_FLOW_ENDS]
        found += [(f"Flows from {outer} to {end}", _flows(outer, end)) for end in ends[:1]]
    return found


def _flows(start: str, end: str) -> Blocks:
    largest_first = COUNT.but(channel="sort_descending")
    ends = (
        Block(
            id=name,
            layout="rows",
            encodings=(Encoding(channel="text", column=column), largest_first),
        )
        for name, column in (("b1", start), ("b2", end))
    )
    size = COUNT.but(channel="size")
    return (*ends, Block(id="b3", layout="link", parents=("b1", "b2"), encodings=(size,)))

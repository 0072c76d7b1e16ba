"""What blocks and their fields are called."""

from dashboard.analysis.source import Source
from dashboard.analysis.summaries import Summary, summary_of
from dashboard.errors import InputError
from dashboard.view.blocks import ROWS, Block, Encoding
from dashboard.view.overview import Aggregate

CALCULATIONS = {
    "running": "running total",
    "share": "share of parent",
    "share_across": "share across",
}


def summary_for(source: Source, measure: Encoding) -> Summary:
    given = measure.model_dump(include={"function", "column", "criteria", "of", "k"})
    return summary_of(source, Aggregate.model_validate(given))


def check_field(source: Source, encoding: Encoding) -> None:
    if encoding.column is None:
        return
    if encoding.function:
        summary_for(source, encoding)
    elif not source.column(encoding.column).is_dated and encoding.period:
        raise InputError(f"“{encoding.column}” has no dates to group by {encoding.period}.")


def title_of(source: Source, encoding: Encoding) -> str:
    if not encoding.function:
        period = f" ({encoding.period})" if encoding.period else ""
        return f"{encoding.column}{period}" + (f", top {encoding.top:,}" if encoding.top else "")
    title = "Number of rows" if encoding.function == ROWS else summary_for(source, encoding).label
    return f"{title}, {CALCULATIONS[encoding.show]}" if encoding.show else title


def key_of(encoding: Encoding) -> str:
    """Its name in a report, such as SUM(price) or MONTH(day)."""
    function = encoding.function or encoding.period
    if function is None:
        return str(encoding.column)
    given = encoding.column, encoding.criteria, encoding.of, encoding.k
    key = f"{function.upper()}({', '.join(str(part) for part in given if part is not None)})"
    return f"{encoding.show.upper()}({key})" if encoding.show else key


def leading(block: Block) -> Encoding | None:
    """The field that says most about a block."""
    shown = [one for one in block.encodings if not one.is_sort] or list(block.encodings)
    if block.layout in ("rows", "columns"):
        return next(iter(block.dimensions or shown), None)
    order = ["x", "y", "size", "text", "color"]
    measures = sorted(
        (m for m in block.measures if m.channel in order), key=lambda m: order.index(m.channel)
    )
    return next(iter(measures or shown), None)


def name_of(block: Block) -> str:
    """For a message."""
    encoding = leading(block)
    return f"“{key_of(encoding) if encoding else block.id}”"

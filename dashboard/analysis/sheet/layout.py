"""Which columns the sheet shows, in what order and how wide."""

from dashboard.analysis.formatting import writer
from dashboard.analysis.source import Source
from dashboard.view import View

_LETTER_WIDTH = 7.4
_NARROWEST, _WIDEST = 88, 280


def shown_columns(source: Source, view: View) -> list[str]:
    """The shown columns from left to right: pinned, those in the view's order, then the rest."""
    sheet = view.sheet
    every = (column.name for column in source.table.columns)
    ordered, hidden = dict.fromkeys((*sheet.pinned, *sheet.order, *every)), set(sheet.hidden)
    return [name for name in ordered if name not in hidden]


def column_ids(source: Source) -> dict[str, str]:
    """The grid's id for each column. Names will not do, because it reads a dot as a path."""
    return {column.name: f"c{index}" for index, column in enumerate(source.table.columns)}


def natural_width(source: Source, name: str) -> int:
    return source.once(f"width of {name}", lambda: _width(source, name))


def _width(source: Source, name: str) -> int:
    write, cells = writer(source, name), source.sample[name]
    spread = cells[:: len(cells) // 64 + 1]
    longest = max((len(write(cell)) for cell in spread if cell is not None), default=0)
    return round(
        min(_WIDEST, max(_NARROWEST, longest * _LETTER_WIDTH + 26, len(name) * _LETTER_WIDTH + 44))
    )

"""Every edit that the page can ask for, by name."""

from collections.abc import Callable
from typing import Any

from dashboard.analysis.arguments import call
from dashboard.analysis.distributions.added import with_added
from dashboard.analysis.editing import cells, shape, undoing
from dashboard.analysis.editing.changes import Draft
from dashboard.analysis.source import Source
from dashboard.view import View

COMMANDS: dict[str, Callable[..., Draft | None]] = {
    command.__name__: command
    for command in (
        cells.set_cells,
        cells.set_contents,
        shape.add_row,
        shape.delete_rows,
        shape.save_column,
        shape.delete_column,
        shape.set_role,
        undoing.undo_edit,
    )
}


def draft_of(source: Source, view: View, command: dict[str, Any]) -> Draft | None:
    return call(COMMANDS[command["type"]], command, with_added(source, view.added), view)

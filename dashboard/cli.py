"""The `sheetlens` command. Each branch imports what it needs, so only serving loads Dash."""

import argparse
import gc
import json
import logging
import os
import re
import sys
from collections.abc import Callable, Sequence
from importlib.metadata import version
from pathlib import Path
from typing import TYPE_CHECKING, Any, NoReturn

from dashboard.errors import InputError, Unanswered

if TYPE_CHECKING:
    from dashboard.analysis.source import Source

_OTHER_COMMANDS = """other commands:
  sheetlens inspect FILE [--rows N]       how a file is read, as JSON
  sheetlens report FILE --view VIEW.json  the numbers of a view, as JSON
  sheetlens serve                         host it for others, as SHEETLENS_* variables say
  sheetlens backup FILE                   the data folder to an archive
  sheetlens restore FILE [--replace]      and back"""


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message} (see {self.prog} --help)")


class _NoPandas:
    def find_spec(self, name: str, *_: object) -> None:
        if name == "pandas":
            raise ModuleNotFoundError(name=name)


def _start_arrow_without_pandas() -> None:
    """Arrow imports pandas for its first array, only to ask whether it was given a Series.

    It has no setting against that, and an import in the background costs as much as waiting. It
    tries only once, so pandas is hidden for that one call. Anything may import it afterwards.
    """
    import pyarrow as pa

    finder = _NoPandas()
    sys.meta_path.insert(0, finder)
    try:
        pa.array([])
    finally:
        sys.meta_path.remove(finder)


def run() -> int:
    """The command's own process, where two shortcuts are safe that take a third off its start."""
    # Imports leave no garbage. Serving turns collection on again; the other commands just end.
    gc.disable()
    if not any(word.startswith("--connect") for word in sys.argv):  # Ibis needs pandas anyway.
        _start_arrow_without_pandas()
    return main()


def main(words: Sequence[str] | None = None) -> int:
    words = sys.argv[1:] if words is None else words
    commands = {"inspect": _inspect, "report": _report}
    duties = {"serve": _serve, "backup": _backup, "restore": _restore}
    try:
        if words and words[0] in duties:
            duties[words[0]](words[1:])
        elif words and words[0] in commands:
            _print_json(commands[words[0]](words[1:]))
        else:
            _open(words)
    except (InputError, Unanswered) as error:
        # An address in the wrong place would be quoted, with its password.
        print("sheetlens:", re.sub(r"(?<=:/)\S*(@|password=)\S*", "…", str(error)), file=sys.stderr)
        return 2
    except BrokenPipeError:  # The reader, such as `head`, has seen enough.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except KeyboardInterrupt:
        return 130
    return 0


def _open(words: Sequence[str]) -> None:
    parser = _Parser(
        prog="sheetlens",
        description="Explore spreadsheets and CSV, Parquet and JSON files in your browser.",
        epilog=_OTHER_COMMANDS,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("files", nargs="*", type=Path, metavar="FILE", help="default: the samples")
    parser.add_argument(
        "--port",
        type=_whole(65535),
        metavar="N",
        help="default: 8050, or any free port if that is taken",
    )
    parser.add_argument("--no-browser", action="store_true", help="only print the address")
    parser.add_argument("--version", action="version", version=version("sheetlens"))
    given = _with_warehouse(parser, words)

    from dashboard.server.local import serve

    serve(given.files, given.port, not given.no_browser, given.connect, given.table)


def _with_warehouse(parser: _Parser, words: Sequence[str]) -> argparse.Namespace:
    parser.add_argument("--connect", metavar="URL", help="a warehouse: see docs/warehouses.md")
    parser.add_argument("--table", metavar="NAME", help="the one of its tables to use")
    given = parser.parse_intermixed_args(words)
    if given.table and not given.connect:
        parser.error("--table needs --connect")
    return given


def _serve(words: Sequence[str]) -> None:
    parser = _Parser(prog="sheetlens serve", description="Host Sheetlens. See docs/hosting.md.")
    given = _with_warehouse(parser, words)

    from dashboard.server.production import serve

    serve(given.connect, given.table)


def _backup(words: Sequence[str]) -> None:
    parser = _Parser(prog="sheetlens backup", description="Write the data folder to an archive.")
    parser.add_argument("file", type=Path, metavar="FILE")
    given = parser.parse_args(words)

    from dashboard.settings import home
    from dashboard.store.backups import back_up

    print(f"Datasets backed up: {back_up(home(), given.file)}")


def _restore(words: Sequence[str]) -> None:
    parser = _Parser(prog="sheetlens restore", description="Fill the data folder from a backup.")
    parser.add_argument("file", type=Path, metavar="FILE")
    parser.add_argument("--replace", action="store_true", help="even if it holds datasets")
    given = parser.parse_args(words)

    from dashboard.settings import home
    from dashboard.store.backups import restore

    print(f"Datasets restored: {restore(home(), given.file, given.replace)}")
    print("Links and people are as they were then. Revoke again any that were revoked since.")


def _inspect(words: Sequence[str]) -> dict[str, Any]:
    parser = _Parser(prog="sheetlens inspect", description="Print how a file is read, as JSON.")
    parser.add_argument("file", type=Path, metavar="FILE")
    parser.add_argument("--rows", type=_whole(2**53), default=5, metavar="N", help="default: 5")
    given = parser.parse_args(words)

    from dashboard.analysis.report import describe
    from dashboard.analysis.source import Source
    from dashboard.reading import read_file
    from dashboard.tables.local import LocalTable

    reading = read_file(given.file)
    found = reading.tables
    tables = [
        {"name": table.name, "sheet": table.sheet, "range": str(table.area)}
        | {"main": table is reading.main}
        | describe(Source(LocalTable(table.data, "")), given.rows)
        for table in found
    ]
    notes = [
        f"{table.name}: {note}" if len(found) > 1 else note
        for table in found
        for note in table.notes
    ]
    return {"tables": tables, "notes": notes}


def _report(words: Sequence[str]) -> dict[str, Any]:
    parser = _Parser(prog="sheetlens report", description="Print the numbers of a view, as JSON.")
    parser.add_argument("file", nargs="?", type=Path, metavar="FILE")
    parser.add_argument("--view", type=Path, required=True, metavar="VIEW.json")
    given = _with_warehouse(parser, words)
    if bool(given.file) == bool(given.connect) or bool(given.connect) != bool(given.table):
        parser.error("name either a FILE, or a warehouse by --connect and --table")

    from dashboard.analysis.report import report
    from dashboard.analysis.source import Source
    from dashboard.analysis.views import checked_view
    from dashboard.reading import naming_the_file, read_file
    from dashboard.reading.formats.book_xml import read_book
    from dashboard.tables.local import LocalTable
    from dashboard.view import parse_view
    from dashboard.workbook.model import Model
    from dashboard.workbook.reporting import CELL_KEYS, cell_sections
    from dashboard.workbook.workbook import Workbook

    with naming_the_file(str(given.view)):
        written = given.view.read_bytes()
    try:
        view = parse_view(json.loads(written))
    except (ValueError, RecursionError) as error:
        raise InputError(f"The view {given.view} is not JSON: {error}") from None
    sections, asked = {}, view.model_fields_set - {"version"}
    if given.connect:
        if asked & CELL_KEYS:
            raise InputError("The view asks for cells and formulas, which only a workbook has.")
        source = _warehouse_source(given.connect, given.table)
        return report(source, checked_view(source, view))
    reading = read_file(given.file)
    if asked - CELL_KEYS or not asked:
        source = Source(LocalTable(reading.main.data, ""))
        sections = report(source, checked_view(source, view))
    if asked & CELL_KEYS:
        sections |= cell_sections(Workbook(Model(read_book(given.file))), view)
    return sections


def _warehouse_source(url: str, table: str) -> "Source":
    """It keeps nothing, so its answers are always new."""
    from dashboard.connections import given_connection
    from dashboard.server_settings import query_seconds
    from dashboard.store.datasets import Remote
    from dashboard.store.warehouses import Warehouses
    from dashboard.tables.cache import AnswerCache

    gc.enable()
    logging.getLogger("dashboard").setLevel(logging.ERROR)
    connection = given_connection(url, table)
    warehouses = Warehouses([connection], AnswerCache(), query_seconds())
    return warehouses.source(Remote(connection=connection.name, table=table))


def _whole(most: int) -> Callable[[str], int]:
    def parse(text: str) -> int:
        if not (text.isascii() and text.isdigit()) or int(text) > most:
            raise argparse.ArgumentTypeError(f"“{text}” is not a whole number from 0 to {most}")
        return int(text)

    return parse


def _print_json(result: dict[str, Any]) -> None:
    """Always UTF-8, whatever the terminal's code page is."""
    text = json.dumps(result, ensure_ascii=False, allow_nan=False)
    sys.stdout.buffer.write(text.encode(errors="replace") + b"\n")
    sys.stdout.flush()

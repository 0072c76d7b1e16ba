"""JSON records: a list of objects, one object on each line, or an object that holds such lists."""

import json
from collections.abc import Iterator, Sequence
from itertools import chain
from operator import methodcaller
from pathlib import Path
from typing import Any

from dashboard.errors import InputError
from dashboard.reading.choices import Choices
from dashboard.reading.formats.encodings import as_utf8
from dashboard.reading.formats.objects import cells_of
from dashboard.reading.grid import Cells, Records
from dashboard.settings import Limits

_DEEPEST = 4


def read_records(
    path: Path, name: str, choices: Choices, limits: Limits, scratch: Path
) -> list[Records]:
    decoded = as_utf8(path, choices.encoding, scratch)
    document = _parse(decoded.path.read_text(encoding="utf-8-sig"))
    lists = dict(_lists_of_records(document, (), _DEEPEST))
    if not lists:
        raise InputError("it is JSON, but holds no list of records.")
    tables = []
    for place, records in lists.items():
        try:
            columns = list(_columns(records, (), limits))
        except UnicodeError:
            raise InputError("its JSON has a \\u escape that is no character.") from None
        limits.check_shape(len(records), len(columns))
        within = " / ".join(place)
        notes = [f"The records are those under “{within}”."] if place else []
        sheet = within if len(lists) > 1 else None
        names, cells = [column[0] for column in columns], [column[1] for column in columns]
        tables.append(Records(sheet or name, names, cells, sheet, decoded.notes + notes))
    return tables


def _parse(text: str) -> Any:
    """Parses JSON or JSON Lines with the standard parser, which keeps long integers exact."""
    try:
        try:
            return json.loads(text)
        except json.JSONDecodeError as error:
            if error.msg != "Extra data":
                raise
        lines = [line and line + "," for line in map(str.strip, text.rstrip().split("\n"))]
        return json.loads("[" + "\n".join(lines)[:-1] + "]")
    except json.JSONDecodeError as error:
        cause = f"{error.msg.lower().removesuffix(' at')} in line {error.lineno:,}"
        raise InputError(f"its JSON is damaged or cut short ({cause}).") from None
    except (RecursionError, ValueError):
        raise InputError("its JSON is nested too deeply, or has an endless number.") from None


def _lists_of_records(
    value: Any, place: tuple[str, ...], depth: int
) -> Iterator[tuple[tuple[str, ...], list[dict[str, Any]]]]:
    if isinstance(value, list) and set(map(type, value)) == {dict}:
        yield place, value
    elif isinstance(value, dict) and depth:
        found = [
            one for key in value for one in _lists_of_records(value[key], (*place, key), depth - 1)
        ]
        is_record = not place and not found and not {dict, list} >= set(map(type, value.values()))
        yield from [((), [value])] if is_record else found


def _columns(
    records: Sequence[dict[str, Any]], place: tuple[str, ...], limits: Limits
) -> Iterator[tuple[str, Cells]]:
    """The name and cells of each column. A nested object gives a column for each of its keys."""
    keys = dict.fromkeys(chain.from_iterable(records))
    limits.check_shape(len(records), len(keys))
    for key in keys:
        values = list(map(methodcaller("get", key), records))
        if (
            len(place) < _DEEPEST
            and set(map(type, values)) - {type(None)} == {dict}
            and any(values)
        ):
            yield from _columns([value or {} for value in values], (*place, key), limits)
        else:
            yield " / ".join((*place, key)).encode().decode(), cells_of(values)

"""The import panel's fields, as typed, and the choices that they make."""

from pydantic import Field

from dashboard.errors import InputError
from dashboard.reading.choices import MOST_HEADER_ROWS, Choices, TableChoices, TypeChoice
from dashboard.reading.grid import Area
from dashboard.view.base import Frozen


class ImportForm(Frozen):
    """The import panel's fields, as typed. What is left empty is detected."""

    encoding: str = ""
    separator: str = ""
    range: str = ""
    header_rows: str = ""
    skipped_rows: str = ""
    types: dict[str, TypeChoice] = Field(default_factory=dict)
    search: str = ""
    """Which columns the panel shows."""

    @classmethod
    def of(cls, choices: Choices, key: str) -> "ImportForm":
        table = choices.of_table(key)
        given = {**dict(table), "encoding": choices.encoding, "separator": choices.separator}
        texts = {name: str(value) for name, value in given.items() if value is not None}
        return cls.model_validate({**texts, "types": table.types})

    def applied_to(self, choices: Choices, key: str) -> Choices:
        table = TableChoices(
            range=str(Area.parse(self.range)) if self.range.strip() else None,
            header_rows=_whole(self.header_rows, "Rows of names", MOST_HEADER_ROWS),
            skipped_rows=_whole(self.skipped_rows, "Rows to skip", 10**6),
            types=self.types,
        )
        tables = {k: v for k, v in {**choices.tables, key: table}.items() if v != TableChoices()}
        return Choices(
            encoding=self.encoding or None, separator=self.separator or None, tables=tables
        )


def _whole(text: str, label: str, most: int) -> int | None:
    if not (digits := text.strip()):
        return None
    if not (digits.isdecimal() and len(digits) < 10 and int(digits) <= most):
        raise InputError(f"“{label}” needs a whole number from 0 to {most:,}, not “{text}”.")
    return int(digits)

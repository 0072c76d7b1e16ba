"""What a person has said about how to read a file. Whatever is None is worked out."""

from typing import Annotated, Literal

from pydantic import Field

from dashboard.view.base import Frozen

MOST_HEADER_ROWS = 10
ENCODINGS = {
    "utf-8": "UTF-8",
    "utf-16-le": "UTF-16",
    "utf-16-be": "UTF-16, big-endian",
    "utf-32-le": "UTF-32",
    "utf-32-be": "UTF-32, big-endian",
    "cp1252": "Western (Windows-1252)",
    "cp1250": "Central European (Windows-1250)",
    "cp1251": "Cyrillic (Windows-1251)",
    "cp1253": "Greek (Windows-1253)",
    "cp1254": "Turkish (Windows-1254)",
    "cp1255": "Hebrew (Windows-1255)",
    "cp1256": "Arabic (Windows-1256)",
    "cp1257": "Baltic (Windows-1257)",
    "cp1258": "Vietnamese (Windows-1258)",
    "cp874": "Thai (Windows-874)",
    "cp932": "Japanese (Shift JIS)",
    "euc_jis_2004": "Japanese (EUC)",
    "gb18030": "Simplified Chinese (GB 18030)",
    "cp950": "Traditional Chinese (Big5)",
    "cp949": "Korean (Windows-949)",
    "mac-roman": "Western (Mac)",
    "cp850": "Western (DOS)",
    "iso8859-2": "Central European (ISO 8859-2)",
    "iso8859-15": "Western (ISO 8859-15)",
    "koi8-r": "Cyrillic (KOI8-R)",
    "cp866": "Cyrillic (DOS)",
}
NO_SEPARATOR = "\x1e"
SEPARATORS = {
    ",": "Comma",
    ";": "Semicolon",
    "\t": "Tab",
    "|": "Bar (|)",
    " ": "Spaces",
    ":": "Colon",
    "~": "Tilde (~)",
    "^": "Caret (^)",
    NO_SEPARATOR: "None: one column",
}
TypeChoice = Literal[
    "text", "number", "number_comma", "day_first", "month_first", "date_1904", "time", "boolean"
]
TYPE_CHOICES: dict[TypeChoice, str] = {
    "text": "Text",
    "number": "Number: 1,234.5",
    "number_comma": "Number: 1.234,5",
    "day_first": "Date: day first",
    "month_first": "Date: month first",
    "date_1904": "Date: days since 1904",
    "time": "Time of day",
    "boolean": "Yes or no",
}


class TableChoices(Frozen):
    """A person's choices for reading one table of a file."""

    range: str | None = None
    """The range, with its names. Left open, as in “A5:F”, it ends where the table does."""
    header_rows: Annotated[int, Field(ge=0, le=MOST_HEADER_ROWS)] | None = None
    skipped_rows: Annotated[int, Field(ge=0, le=10**6)] | None = None
    """The number of rows between the names and the data."""
    types: dict[str, TypeChoice] = Field(default_factory=dict)


class Choices(Frozen):
    """A person's choices for reading a file. Whatever is None is detected."""

    encoding: Annotated[str, Field(pattern=f"^({'|'.join(ENCODINGS)})$")] | None = None
    separator: Annotated[str, Field(pattern=r"^[,;\t| :~^\x1e]$")] | None = None
    tables: dict[str, TableChoices] = Field(default_factory=dict)
    """Each table's choices, by `FoundTable.key`."""

    def of_table(self, key: str) -> TableChoices:
        return self.tables.get(key, TableChoices())

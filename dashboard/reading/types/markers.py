"""What stands in for a value that is missing, withheld or only bounded."""

from dashboard.reading.types.numbers import CURRENCY

_WORDS = (
    r"n[./ ]?[adprs]\.?|nan|nat|null|none|nil|\\n|x|tb[acd]|missing|k\.a\.|s/o"
    r"|0000-00-00(?: 00:00:00)?|00[./]00[./]0000"
    r"|not (?:available|applicable)|\(?(?:blank|null|empty|na)\)?|<na>"
)
_EXCEL_ERRORS = r"#(?:n/a|div/0!|value!|ref!|name\?|num!|null!|spill!|calc!|nv|wert!)"
_AMOUNT = rf"-?{CURRENCY}?\d[\d.,]*%?"
_FOOTNOTE = r"\[[\w ,]{1,10}\]|\([a-z]{1,2}\)|[*†‡]+"

MARKER = "|".join(
    [
        f"(?i:{_WORDS}|{_EXCEL_ERRORS})",
        rf"{CURRENCY}? *[-–—.:…?*#~_/]{{1,12}} *{CURRENCY}?",
        rf"(?:[<>]=?|[≤≥]) ?{_AMOUNT}",
        rf"(?i:(?:{_AMOUNT} ?)?(?:{_FOOTNOTE}))",
    ]
)

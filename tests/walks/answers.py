"""Plain pandas answers. Nothing here comes from the product."""

import operator
import re

import pandas as pd

BLANK = "(blank)"
_UNITS = {"": 1, "%": 0.01, "K": 1e3, "M": 1e6, "B": 1e9, "T": 1e12}
_SHOWN = re.compile(r"(-?)[$€£]?([\d,]+)(?:\.(\d+))?(?:e([+-]\d+))?([%KMBT]?)")
_TESTS = {">=": operator.ge, "<=": operator.le, ">": operator.gt, "<": operator.lt}
_SYMBOLS = {"≥": ">=", "≤": "<=", "≠": "<>"}


def is_dated(cells):
    return pd.api.types.is_datetime64_any_dtype(cells)


def is_numeric(cells):
    return pd.api.types.is_numeric_dtype(cells)


def value_in(cells, given):
    """As a view or a person writes it."""
    return pd.Timestamp(given) if is_dated(cells) else float(given) if is_numeric(cells) else given


def in_range(cells, given):
    if given.get("blank"):
        return cells.isna()
    inside = cells.notna()
    for end, test in (("from", operator.ge), ("below", operator.lt), ("through", operator.le)):
        if given.get(end) is not None:
            inside &= test(cells, value_in(cells, given[end]))
    return inside


def among(cells, values):
    known = [value_in(cells, value) for value in values if value is not None]
    return cells.isin(known) | (cells.isna() & (None in values))


def meets(cells, criteria):
    sign, operand = re.fullmatch(r"(<>|>=|<=|>|<|=|)(.*)", criteria).groups()
    if sign in _TESTS:
        return cells.notna() & _TESTS[sign](cells, value_in(cells, operand))
    equal = among(cells, [operand or None])
    return ~equal if sign == "<>" else equal


def passes(table, given):
    cells = table[given["column"]]
    if "criteria" in given:
        return meets(cells, given["criteria"])
    kept = among(cells, given.get("values", [])) | given.get("every", False)
    for one in given.get("ranges", ()):
        kept |= in_range(cells, one)
    if "contains" in given:
        kept |= cells.str.contains(given["contains"], regex=False, na=False)
    return kept & ~among(cells, given.get("without", []))


def selected(table, filters):
    for given in filters:
        if not given.get("paused") and given.keys() - {"column", "without"}:
            table = table[passes(table, given)]
    return table


def in_sheet_order(table, view):
    by = view.get("overview", {}).get("by", [])
    sorts = dict.fromkeys(by, True)
    for sort in view.get("sort", ()):
        sorts.setdefault(sort["column"], not sort.get("descending"))
    rows = selected(table, view.get("filters", ()))
    return rows.sort_values(list(sorts), ascending=list(sorts.values()), kind="stable")


def _nth(cells, k, descending):
    ordered = cells.dropna().sort_values(ascending=not descending)
    return ordered.iloc[k - 1] if k <= len(ordered) else None


def _modes(cells):
    """Any of them is right: which one comes first is tested against brute force elsewhere."""
    counts = cells.value_counts()
    return set(counts[counts == counts.max()].index) if counts.max() > 1 else None


_PLAIN = {
    "Sum of": pd.Series.sum,
    "Average": pd.Series.mean,
    "Min": lambda cells: _nth(cells, 1, False),
    "Max": lambda cells: _nth(cells, 1, True),
    "Median": pd.Series.median,
    "Numbers in": lambda cells: cells.count() * (is_numeric(cells) or is_dated(cells)),
    "Filled in": pd.Series.count,
    "Blanks in": lambda cells: cells.isna().sum(),
    "Different": pd.Series.nunique,
    "Most common": _modes,
    "Std dev of": pd.Series.std,
    "Variance of": pd.Series.var,
}


def summary(title, rows):
    """What a heading such as “Sum of sales where rating > 3” promises of some rows."""
    if title == "Number of rows":
        return len(rows)
    names = "|".join(map(re.escape, sorted(rows.columns, key=len, reverse=True)))
    if found := re.fullmatch(rf"(?:Rows with|(.*) where) ({names}) (.*)", title):
        inner, column, words = found.groups()
        sign, _, operand = words.partition("\N{NO-BREAK SPACE}")
        criteria = {"blank": "=", "not blank": "<>"}.get(words, _SYMBOLS.get(sign, sign) + operand)
        return summary(inner or "Number of rows", rows[meets(rows[column], criteria)])
    if found := re.fullmatch(r"(\d+)\w\w (largest|smallest) (.*)", title):
        return _nth(rows[found[3]], int(found[1]), found[2] == "largest")
    start, column = re.fullmatch(rf"({'|'.join(_PLAIN)}) ({names})", title).groups()
    return _PLAIN[start](rows[column])


def number_in(text):
    """The number that a text shows, and how far rounding may have moved it."""
    sign, whole, decimals, power, unit = _SHOWN.fullmatch(text).groups("")
    scale = _UNITS[unit] * 10 ** int(power or 0)
    number = float(f"{sign}{whole.replace(',', '')}.{decimals}") * scale
    return number, 0.5 * 10 ** -len(decimals) * scale


def reads_as(shown, value):
    """Whether a text on the page, or a value in an export, is this value."""
    if isinstance(value, set):
        return any(reads_as(shown, one) for one in value)
    if shown in ("", "–", BLANK, None) or pd.isna(value):
        return shown in ("", "–", BLANK, None) and pd.isna(value)
    if isinstance(value, pd.Timestamp):
        gap = value - pd.Timestamp(shown)
        return abs(gap) < pd.Timedelta(seconds=1) or pd.Timestamp(shown) == value.normalize()
    if isinstance(value, str) or (isinstance(shown, str) and not _SHOWN.fullmatch(shown)):
        return shown == value
    number, slack = number_in(shown) if isinstance(shown, str) else (shown, 0)
    return abs(number - value) <= slack + 1e-9 * max(1, abs(value))


def expect(shown, value, *where):
    assert reads_as(shown, value), f"{where}: the page has {shown!r}, and pandas {value!r}"

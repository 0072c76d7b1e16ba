"""What each column is for. Every default and suggestion goes by this one answer."""

import re
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from dashboard.analysis import role_words as words
from dashboard.analysis.role_words import words_in
from dashboard.analysis.source import Source
from dashboard.columns import Column, ColumnRole, Value, order_key
from dashboard.errors import InputError

Floats = NDArray[np.float64]

_FEW = 12
_LARGEST_CLASS = 60
_OLDEST = 150
_YEARS = range(1800, 2201)
_LEAST_CHANGES = 20
_COLUMNS_TRIED = 200


@dataclass(frozen=True)
class RoleInfo:
    """What a column's role means: its words on the page, and its default summary."""

    title: str
    about: str
    function: str | None = None
    """The summary that it gets by default. Without one it is grouped by."""


ROLES: dict[ColumnRole, RoleInfo] = {
    "amount": RoleInfo("Amount", "added up", "SUM"),
    "rate": RoleInfo("Rate or price", "averaged", "AVERAGE"),
    "level": RoleInfo("Running count or level", "take the greatest", "MAX"),
    "category": RoleInfo("Category", "to group by"),
    "date": RoleInfo("Date or year", "to group by"),
    "place": RoleInfo("Place", "to group by"),
    "id": RoleInfo("ID", "names a row"),
}


def role_of(source: Source, name: str) -> ColumnRole:
    """A column's role: as a person chose it, or as its name and a sample of its cells suggest."""
    column, chosen = source.column(name), source.origin.roles.get(name)
    if chosen in roles_for(column):
        return chosen
    return source.once(f"role of {name}", lambda: _guess(source, column))


def roles_for(column: Column) -> list[ColumnRole]:
    """The roles that a column's type allows."""
    if column.is_numeric:
        return list(ROLES)
    return ["date", "category", "id"] if column.is_dated else ["category", "date", "place", "id"]


def check_role(column: Column, role: ColumnRole) -> None:
    if role not in roles_for(column):
        raise InputError(f"“{column.name}” is a {column.type} column, so it cannot have that role.")


def is_measure(source: Source, name: str) -> bool:
    return ROLES[role_of(source, name)].function is not None


def usual_function(source: Source, name: str) -> str | None:
    return ROLES[role_of(source, name)].function


def measures_of(source: Source) -> list[str]:
    """The amounts, rates and levels, the likeliest first."""

    def doubt(name: str) -> tuple[bool, bool, bool]:
        is_coarse = len(set(source.sample[name])) <= _FEW < len(source.sample[name]) / 3
        is_level = role_of(source, name) == "level"
        return name not in source.origin.roles, is_level, is_coarse

    def find() -> list[str]:
        numeric = (column.name for column in source.table.columns if column.is_numeric)
        return sorted((name for name in numeric if is_measure(source, name)), key=doubt)

    return source.once("measures", find)


def is_label(source: Source, name: str) -> bool:
    """Whether its numbers name things, as ids, years and postcodes do, without separators."""
    role = role_of(source, name)
    if role == "id" and name not in source.origin.roles:  # Evenly spread numbers may be amounts.
        return _as_label(words_in(name), np.empty(0)) == "id"
    return role in ("id", "date", "place") or (role == "category" and "time" in words_in(name))


def _guess(source: Source, column: Column) -> ColumnRole:
    if column.is_dated:
        return "date"
    named = words_in(column.name)
    cells = [cell for cell in source.sample[column.name] if cell is not None]
    if not column.is_numeric:
        if column.type == "text" and (words.PLACES | words.POSTCODES).intersection(named[-2:]):
            return "category" if named[-1] in words.KINDS else "place"
        is_unique = len(cells) >= 100 and len(set(cells)) > 0.98 * len(cells)
        return "id" if is_unique or words.IDS.intersection(named[-1:]) else "category"

    numbers = np.array([float(str(cell)) for cell in cells])
    numbers = numbers[np.abs(numbers) < 1e300]
    return (
        _by_formula(source.origin.formula_of(column.name) or "")
        or _as_label(named, numbers)
        or _by_name(source, column, named, numbers)
        or _by_values(source, column, numbers)
    )


def _by_formula(formula: str) -> ColumnRole | None:
    bare = re.sub(r"\[@\[.*?\]\]|\[@\w+\]", "@", formula).replace(" ", "").upper()
    if re.fullmatch(r"=YEAR\([^()]*\)([+-]\d+)?", bare):
        return "date"
    if re.fullmatch(r"=(MONTH|DAY|WEEKDAY|HOUR|MINUTE|SECOND)\([^()]*\)", bare):
        return "category"
    return "rate" if re.search(r"/\(*@", bare) else None


def _as_label(named: list[str], numbers: Floats) -> ColumnRole | None:
    """The role of numbers that are labels, mostly by the name's last word, or else None."""
    last = set(named[-1:])
    if last & words.COORDINATES or words.POSTCODES.intersection(named):
        return "place"
    if not _are_whole(numbers) or "per" in named:
        return None
    thing = named[-2:-1] if last & {"no", "nr", "num", "number"} else named[-1:]
    is_numbered = words.NUMBERED.intersection(thing) and words.AMOUNTS.isdisjoint(named)
    if last & words.IDS or is_numbered or named[:1] == ["id"]:
        return "id"
    are_years = len(numbers) > 0 and numbers.min() in _YEARS and numbers.max() in _YEARS
    if are_years and words.YEARS.intersection(named) and words.AMOUNTS.isdisjoint(named):
        return "date"
    if last & words.PLACES:
        return "place"
    is_clock = "time" in last and numbers.max(initial=0) > 1000 and (numbers % 100 < 60).all()
    is_part = last & words.PARTS_OF_DATES and numbers.max(initial=0) <= 366
    if is_clock or last & words.KINDS or (is_part and words.AMOUNTS.isdisjoint(named)):
        return "category"
    return None


def _by_name(
    source: Source, column: Column, named: list[str], numbers: Floats
) -> ColumnRole | None:
    # “age 20 to 24” heads a count of people.
    rates = words.RATES - ({"age"} if numbers.max(initial=0) > _OLDEST else set())
    if "%" in column.name or rates.intersection(named) or named[-1:] == ["time"]:
        return "rate"
    if words.LEVELS.intersection(named):
        return "level"
    is_count = _are_whole(numbers) and ("#" in column.name or "total" in named)
    if is_count or words.AMOUNTS.intersection(named) or words.PERIOD.fullmatch(column.name):
        return "level" if _only_rises(source, column.name) else "amount"
    return None


def _by_values(source: Source, column: Column, numbers: Floats) -> ColumnRole:
    kinds = np.unique(numbers)
    if not len(kinds):
        return "amount"
    if _are_whole(kinds):
        repeats = len(kinds) <= len(numbers) / 2
        if repeats and kinds[0] >= 1900 and kinds[-1] <= 2100 and np.ptp(kinds) < 3 * len(kinds):
            return "date"
        if repeats and len(kinds) <= _FEW and np.abs(kinds).max() <= _LARGEST_CLASS:
            return "category"
        if _is_serial(numbers, kinds):
            return "id"
    if _only_rises(source, column.name):
        return "level"
    low, high = np.percentile(numbers, (5, 95))
    is_fraction = not _are_whole(kinds) and np.abs(kinds).max() <= 1
    # Measurements keep well away from 0, and amounts reach down to it.
    is_measurement = len(numbers) >= 30 and low > high / 10 > 0
    return "rate" if is_fraction or is_measurement else "amount"


def _are_whole(numbers: Floats) -> bool:
    return not (numbers % 1).any()


def _is_serial(numbers: Floats, kinds: Floats) -> bool:
    """Whether whole numbers fill their range about evenly, as serial numbers do."""
    if len(kinds) < 20 or kinds[0] < 0:
        return False
    even = np.linspace(kinds[0], kinds[-1], len(numbers))
    return bool(np.abs(np.sort(numbers) - even).max() < 0.15 * np.ptp(even))


def _only_rises(source: Source, name: str) -> bool:
    """Whether a column only rises from date to date of one thing, bar a few corrections."""
    earlier, later = source.once("successive rows", lambda: _successive_rows(source))
    if len(earlier) < _LEAST_CHANGES:
        return False
    cells = np.array([np.nan if c is None else float(str(c)) for c in source.sample[name]])
    rises, falls = (cells[later] > cells[earlier]).sum(), (cells[later] < cells[earlier]).sum()
    return bool(rises >= _LEAST_CHANGES and falls <= 0.03 * rises)


def _successive_rows(source: Source) -> tuple[list[int], list[int]]:
    """The sample's rows paired with the next date's, if each thing has one row for a date."""
    columns, sample = source.table.columns[:_COLUMNS_TRIED], source.sample
    years = (c for c in columns if c.is_numeric and words.YEARS & set(words_in(c.name)))
    if (clock := next((c for c in columns if c.is_dated), None) or next(years, None)) is None:
        return [], []
    dated = [(order_key(day), at) for at, day in enumerate(sample[clock.name]) if day is not None]
    dated.sort()
    things: list[list[Value | None]] = [[None] * len(sample[clock.name])]
    for thing in things + [sample[column.name] for column in columns if column.type == "text"]:
        if len({(day, thing[at]) for day, at in dated}) < 0.99 * len(dated):
            continue
        latest: dict[object, int] = {}
        pairs = []
        for _, at in dated:
            if thing[at] in latest:
                pairs.append((latest[thing[at]], at))
            latest[thing[at]] = at
        if len(pairs) >= _LEAST_CHANGES:
            return [pair[0] for pair in pairs], [pair[1] for pair in pairs]
    return [], []

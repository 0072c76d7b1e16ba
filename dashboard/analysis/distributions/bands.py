"""What the names of columns of counts say of their bins, as in “age_5_9” or “2024”."""

import re
from itertools import pairwise


def positions_in(names: tuple[str, ...]) -> tuple[float, ...] | None:
    """The middles of bands such as 0–4, 5–9 and 85+, or the numbers in names such as 2024."""
    if bounds := bounds_in(names):
        places = [(left + right) / 2 for left, right in pairwise(bounds)]
    else:
        places = [own[0] for own in _numbers_in(names)]
    return tuple(places) if places and all(a < b for a, b in pairwise(places)) else None


def bounds_in(names: tuple[str, ...]) -> list[float] | None:
    """Where each band starts, and where the last one stops, if the names are of bands."""
    numbers = _numbers_in(names)
    if not any(len(own) > 1 for own in numbers):
        return None
    starts = [own[0] for own in numbers]
    if len(numbers[0]) == 1 and starts[0] >= starts[1] - 1:  # As in “under 5”.
        starts[0] = 0
    last = numbers[-1][1] if len(numbers[-1]) > 1 else 2 * starts[-1] - starts[-2]
    gap = starts[-1] - numbers[-2][-1] if len(numbers[-1]) > 1 else 0
    return [*starts, last + gap]


def _numbers_in(names: tuple[str, ...]) -> list[list[float]]:
    """The numbers in each name, without leading ones that all share. Empty if one has none."""
    numbers = [[float(n) for n in re.findall(r"\d{1,15}(?:\.\d+)?", name)] for name in names]
    if not all(numbers) or len(names) < 2:
        return []
    while all(len(own) > 1 for own in numbers) and len({own[0] for own in numbers}) == 1:
        numbers = [own[1:] for own in numbers]
    return numbers

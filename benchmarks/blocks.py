"""Times the Rich table tab in Chromium."""

from pathlib import Path

from benchmarks.harness import Figure, browser, server, to_paint
from tests.browser.page import Page

MEASURES = ["dep_delay", "arr_delay", "air_time", "distance"]


def figures(file: Path) -> list[Figure]:
    """The pointer lets go as it reaches the target, so no preview has done the work."""
    five, long = [], []
    with browser() as driver, server(file.with_name("home"), file) as (_, address):
        page = Page(driver, address).open({"tab": "blocks"})

        def timed(field: str, card: int, target: str) -> float:
            page.carry(page.one(".field-row .pill", field), card, "Detail")
            moves = page.pointer().move_to_element(page.one(".target-chip", target)).release()
            return to_paint(page, "pointerup", moves.perform)

        for measure in MEASURES:
            for outer, inner, times in (
                ("origin", "carrier", five),
                ("carrier", "dest", five),
                ("dest", "flight", long),
            ):
                page.drop(outer).drop(measure, 0, "As bars").drop(inner, 1, "Rows within")
                page.drop(measure, 2, "As bars")
                times.append(timed("time_hour", 3, "As a sparkline"))
                [size] = page.texts(".rich-size")
                page.click(".clear-blocks")
    return [
        ("the drop of a fifth block, ms", five, 95, 500),
        (f"  with sparklines in {size}, ms", long, 95, 1000),
    ]

"""The view: one immutable value that holds all that is on screen."""

from collections.abc import Callable
from typing import Annotated, Any, Literal

from pydantic import Field, ValidationError

from dashboard.errors import InputError
from dashboard.view.base import Frozen, Given
from dashboard.view.blocks import MOST_BLOCKS, Block
from dashboard.view.column_names import MAY_BE_STALE
from dashboard.view.distributions import Added, Distributions
from dashboard.view.filters import MOST_FILTERS, Filter, FilterPanel, Widget
from dashboard.view.formulas import MOST_TRIED, FormulasPanel, Lift
from dashboard.view.migrations import migrated
from dashboard.view.overview import Overview
from dashboard.view.sheet import Sheet, Sort

TabName = Literal["explore", "distributions", "blocks", "formulas"]


class View(Frozen):
    version: Literal[1] = 1
    filters: Annotated[tuple[Filter, ...], Field(max_length=MOST_FILTERS)] = ()
    widgets: Annotated[tuple[Widget, ...], Field(max_length=MOST_FILTERS)] = ()
    filter_panel: FilterPanel = FilterPanel()
    sort: Annotated[tuple[Sort, ...], Field(max_length=200)] = ()
    sheet: Sheet = Sheet()
    overview: Overview = Overview()
    tab: TabName = "explore"
    findings: bool = False
    distributions: Distributions | None = None
    blocks: Annotated[tuple[Block, ...], Field(max_length=MOST_BLOCKS)] = ()
    added: Annotated[tuple[Added, ...], MAY_BE_STALE, Field(max_length=20)] = ()
    what_if: Annotated[dict[str, Given | None], Field(max_length=MOST_TRIED)] = Field(
        default_factory=dict
    )
    cells: tuple[str, ...] = ()
    """The cells whose values a report gives."""
    lift: Lift | None = None
    formulas: FormulasPanel = FormulasPanel()

    @property
    def is_trying(self) -> bool:
        return self.formulas.trying or bool(self.what_if)

    def with_overview(self, **changes: Any) -> "View":
        return self.but(overview=self.overview.but(**changes))

    def with_sheet(self, **changes: Any) -> "View":
        return self.but(sheet=self.sheet.but(**changes))

    def to_json(self) -> dict[str, Any]:
        return {"version": self.version, **super().to_json()}


ViewGesture = Callable[..., View]
"""A function of a source, a view and its own arguments that gives the next view."""


def parse_view(given: object) -> View:
    if not isinstance(given, dict):
        raise InputError("A view must be a JSON object.")
    try:
        return View.model_validate(migrated(given))
    except ValidationError as error:
        raise InputError(f"The view is not valid: {first_fault(error)}") from None


def first_fault(error: ValidationError) -> str:
    fault = error.errors()[0]
    place = ".".join(str(part) for part in fault["loc"])
    if fault["type"] == "extra_forbidden":
        return f"“{place}” is not a known key."
    return f"{place}: {fault['msg'].removeprefix('Value error, ')}.".removeprefix(": ")

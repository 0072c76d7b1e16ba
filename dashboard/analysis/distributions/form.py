"""The form that makes a distribution column, as typed, and what it makes."""

import re
from typing import Literal

from pydantic import field_validator

from dashboard.analysis.distributions.bands import positions_in
from dashboard.analysis.distributions.suggestions import best_label, period_for
from dashboard.analysis.roles import measures_of, role_of
from dashboard.analysis.source import Source
from dashboard.columns import Column, plain
from dashboard.errors import InputError
from dashboard.view.base import Frozen
from dashboard.view.distributions import MOST_BINS, Distributions, Period, Slices, Spread


class DistributionForm(Frozen):
    rows: Literal["each", "groups", "slices"] = "groups"
    label: str = ""
    group: str = ""
    moment: str = ""
    every: Period = "day"
    covers: str = "1"
    way: Literal["values", "columns", "list"] = "values"
    column: str = ""
    weight: str = ""
    first: str = ""
    last: str = ""
    positions: str = ""
    bins: str = ""
    edges: str = ""
    ordered: Literal["", "yes", "no"] = ""
    name: str = ""

    @field_validator("*", mode="before")
    @classmethod
    def _trimmed(cls, given: object) -> object:
        return given.strip() if isinstance(given, str) else given

    @classmethod
    def of(
        cls, source: Source, spec: Distributions | None, editing: str | None
    ) -> "DistributionForm":
        columns = source.table.columns
        numbers = [column.name for column in columns if column.is_numeric] or [""]
        in_turn = sorted(columns, key=lambda column: column.type != "text")
        groups = (c.name for c in in_turn if role_of(source, c.name) in ("category", "place"))
        form = cls(
            label=best_label(source) or "",
            group=next(groups, columns[0].name),
            moment=next((column.name for column in columns if column.is_dated), ""),
            column=next(iter(measures_of(source)), columns[-1].name),
            first=numbers[0],
            last=numbers[-1],
        )
        if spec is None:
            return form
        if spec.slices:
            every, covers = spec.slices.every, str(spec.slices.covers)
            form = form.but(rows="slices", moment=spec.slices.column, every=every, covers=covers)
        elif spec.group_by is not None:
            form = form.but(group=spec.group_by)
        else:
            form = form.but(rows="each", label=spec.label or "", way="columns")
        spread = next((one for one in spec.columns if one.name == editing), None)
        return form._with_spread(spread) if spread else form

    def _with_spread(self, spread: Spread) -> "DistributionForm":
        first, *_ = *spread.from_columns, self.first
        *_, last = self.last, *spread.from_columns
        automatic = spread.from_values, spread.from_list, f"{spread.weight} by {spread.from_values}"
        return self.but(
            way="columns" if spread.from_columns else "list" if spread.from_list else "values",
            column=spread.from_values or spread.from_list or self.column,
            weight=spread.weight or "",
            first=first,
            last=last,
            positions="; ".join(map(plain, spread.positions or ())),
            bins=str(spread.bins or ""),
            edges="; ".join(map(plain, spread.edges)),
            ordered={None: "", False: "yes", True: "no"}[spread.nominal],
            name="" if spread.name in automatic else spread.name,
        )

    def row_fields(self) -> dict[str, object]:
        fields: dict[str, object] = {"label": None, "group_by": None, "slices": None}
        if self.rows == "each":
            if self.way == "values":
                raise InputError("One row has only one value. Make a row for each group instead.")
            return fields | {"label": self.label or None}
        if self.rows == "groups":
            return fields | {"group_by": self.group}
        covers = _whole(self.covers, "periods", 1, 1000)
        return fields | {"slices": Slices(column=self.moment, every=self.every, covers=covers)}

    def spread(self, source: Source) -> Spread:
        nominal = {"": None, "yes": False, "no": True}[self.ordered]
        if self.way == "columns":
            columns = source.table.columns
            start, stop = sorted(
                columns.index(source.column(end)) for end in (self.first, self.last)
            )
            names = tuple(column.name for column in columns[start : stop + 1])
            typed = tuple(map(Column("Positions", "number").parse, _parts(self.positions)))
            if typed and len(typed) != len(names):
                raise InputError(f"There are {len(names)} columns, but {len(typed)} positions.")
            name = self.name or f"{names[0]} to {names[-1]}"[:200]
            given = {"positions": typed or positions_in(names), "nominal": nominal}
            return Spread.model_validate({"name": name, "from_columns": names, **given})
        weight = self.weight if self.weight and self.way == "values" else None
        is_automatic = self.way == "values" and not (self.bins or self.edges or nominal)
        return Spread(
            name=self.name or (f"{weight} by {self.column}" if weight else self.column)[:200],
            from_values=self.column if self.way == "values" else None,
            from_list=self.column if self.way == "list" else None,
            weight=weight,
            every=period_for(source, self.column) if is_automatic else None,
            bins=_whole(self.bins, "bins", 2, MOST_BINS) if self.bins else None,
            edges=tuple(_parts(self.edges)),
            nominal=nominal,
        )


def _parts(text: str) -> list[str]:
    """Splits a typed list at semicolons, or if there are none, at commas that a space follows."""
    return [part.strip() for part in re.split(";" if ";" in text else ", ", text) if part.strip()]


def _whole(text: str, what: str, least: int, most: int) -> int:
    number = Column("", "integer").try_parse(text)
    if not isinstance(number, int) or not least <= number <= most:
        raise InputError(f"The number of {what} must be from {least} to {most}, not “{text}”.")
    return number

"""An aggregate of a view, checked against a table and ready to compute, name and write."""

import re
from dataclasses import dataclass

import pyarrow as pa

from dashboard.analysis.formatting import Writer, amount, writer
from dashboard.analysis.functions import Function, function_named
from dashboard.analysis.source import Source
from dashboard.columns import Column, column_letters
from dashboard.errors import InputError
from dashboard.expressions.criteria import condition_for, criteria_in_words
from dashboard.tables.questions import Combinations, Condition, Groups, Measure, Order, Where
from dashboard.view.overview import Aggregate


@dataclass(frozen=True)
class Summary:
    source: Source
    given: Aggregate
    function: Function
    column: Column
    measured: Column
    """The column whose values make the result. In SUMIF it may not be the one that is tested."""
    criteria: Condition | None

    @property
    def label(self) -> str:
        return self.function.phrase.format(
            column=self.column.name,
            of=self.measured.name,
            kth=_ordinal(self.given.k or 1),
            criteria="" if self.given.criteria is None else criteria_in_words(self.given.criteria),
        )

    @property
    def picks_a_value(self) -> bool:
        return self.function.statistic in ("least", "greatest", "mode")

    @property
    def writer(self) -> Writer:
        if self.picks_a_value:
            return writer(self.source, self.measured.name)
        if self.function.statistic == "median" and self.measured.type == "integer":
            return lambda value: re.sub(r"\.00$|(?<=\.\d)0$", "", amount(value))
        if self.function.statistic == "sum" and not self.function.finish:
            cells = self.source.sample[self.measured.name]
            if not any(isinstance(cell, float) and not cell.is_integer() for cell in cells):
                return lambda value: amount(value).removesuffix(".00")
        return amount

    def compute(
        self, where: Where, groups: Groups | Combinations | None, order: Order = ()
    ) -> pa.Array:
        only = self.function.only(self.column) if self.function.only else self.criteria
        statistic = self.function.statistic
        measure = Measure(
            statistic, self.measured.name, self.given.k or 1, order if statistic == "mode" else ()
        )
        results = self.source.table.aggregate((*where, only) if only else where, groups, measure)
        return self.function.finish(results) if self.function.finish else results

    def formula(self, start: int, rows: int) -> str:
        """The Excel formula for these rows of the sheet, were the file in the sheet's order."""

        def cells(column: Column) -> str:
            header, index = column.header or (0, self.source.table.columns.index(column))
            letters, first = column_letters(index), header + start + 2
            return f"{letters}{first}:{letters}{first + max(rows, 1) - 1}"

        template = self.function.formula
        if not self.column.is_scaled:
            template = self.function.text_formula or template
        return "=" + template.format(
            name=self.function.name,
            cells=cells(self.column),
            of=cells(self.measured),
            k=self.given.k,
            criteria='"' + str(self.given.criteria).replace('"', '""') + '"',
        )


def summary_of(source: Source, given: Aggregate) -> Summary:
    function = function_named(given.function)
    for argument in ("criteria", "k", "of"):
        value = getattr(given, argument)
        if value is not None and argument not in function.arguments:
            raise InputError(f"{function.name} takes no “{argument}”.")
        if value is None and argument in function.arguments and argument != "of":
            raise InputError(f"{function.name} needs “{argument}”.")
    column = source.column(given.column)
    measured = column if given.of is None else source.column(given.of)
    if not function.needs.accepts(measured):
        raise InputError(
            f"{function.name} needs {function.needs.wording}, "
            f"but “{measured.name}” is a {measured.type} column."
        )
    criteria = None if given.criteria is None else condition_for(column, given.criteria)
    return Summary(source, given, function, column, measured, criteria)


def _ordinal(number: int) -> str:
    endings = {} if number % 100 in (11, 12, 13) else {1: "st", 2: "nd", 3: "rd"}
    return f"{number:,}{endings.get(number % 10, 'th')}"

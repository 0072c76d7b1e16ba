"""A summary while it is being filled in."""

import re
from dataclasses import dataclass, replace

from dashboard.analysis.formatting import writer
from dashboard.analysis.functions import function_named
from dashboard.analysis.overview.nodes import open_node
from dashboard.analysis.roles import measures_of, role_of, usual_function
from dashboard.analysis.source import Source
from dashboard.analysis.summaries import summary_of
from dashboard.errors import InputError
from dashboard.expressions.criteria import condition_for, split_criteria
from dashboard.tables.questions import Condition
from dashboard.view import View
from dashboard.view.overview import Aggregate


@dataclass(frozen=True)
class SummaryForm:
    """Every field of the form, whether or not the function takes it."""

    function: str
    column: str | None = None
    criteria: str | None = ""
    of: str | None = None
    k: int | float | str | None = 2


def first_draft(source: Source, view: View, editing: Aggregate | None) -> SummaryForm:
    if editing:
        criteria = "" if editing.criteria is None else str(editing.criteria)
        of = editing.of or editing.column
        return SummaryForm(editing.function.upper(), editing.column, criteria, of, editing.k or 2)
    taken = {(given.function, given.column) for given in view.overview.aggregates}
    usual = [(str(usual_function(source, name)), name) for name in measures_of(source)]
    first = usual[0][1] if usual else None
    function, measure = next((pair for pair in usual if pair not in taken), ("COUNTIF", first))
    return SummaryForm(function, measure, of=measure)


def fitted(source: Source, draft: SummaryForm) -> tuple[SummaryForm, list[str], list[str]]:
    """The draft with columns that suit its function, and the choices for `column` and for `of`."""
    function, columns = function_named(draft.function), source.table.columns
    values = [column.name for column in columns if function.needs.accepts(column)]
    tested = [column.name for column in columns] if "criteria" in function.arguments else values

    def fit(name: str | None, choices: list[str]) -> str | None:
        return next((c for c in (name, *measures_of(source), *choices) if c in choices), None)

    return (
        replace(draft, column=fit(draft.column, tested), of=fit(draft.of, values)),
        tested,
        values,
    )


def with_usual_function(source: Source, form: SummaryForm) -> SummaryForm:
    usual = usual_function(source, form.column) if form.column else None
    return replace(form, function=usual or form.function)


def caution_for(source: Source, form: SummaryForm) -> str | None:
    """Why the sum that a form asks for would mislead."""
    function = function_named(form.function)
    name = form.of if "of" in function.arguments else form.column
    if function.statistic != "sum" or name is None:
        return None
    return {
        "level": f"“{name}” is a running count or a level, so a sum counts it many times over.",
        "rate": f"“{name}” is a rate or a price, so its sum may mean nothing.",
    }.get(role_of(source, name))


def aggregate_of(source: Source, draft: SummaryForm) -> Aggregate:
    """Keeps the fields that the function takes."""
    function = function_named(draft.function)
    if draft.column is None:
        raise InputError(f"{function.name} needs a column of {function.needs.wording}.")
    aggregate = Aggregate(function=function.name, column=draft.column)
    if "criteria" in function.arguments:
        aggregate = aggregate.but(criteria=_criteria(source, draft.column, draft.criteria or ""))
    if "of" in function.arguments and draft.of != draft.column:
        aggregate = aggregate.but(of=draft.of)
    if "k" in function.arguments:
        if not re.fullmatch(r"0*[1-9]\d{0,8}", str(draft.k)):
            raise InputError("N must be a whole number, 1 or more.")
        aggregate = aggregate.but(k=int(str(draft.k)))
    return aggregate


def _criteria(source: Source, column: str, typed: str) -> str:
    """Excel counts nothing for `>abc` among numbers. In a form that is a slip, so it is refused."""
    typed = typed.strip()
    operator, operand = split_criteria(typed)
    if not typed or (not operand and operator not in ("=", "<>")):
        raise InputError("Type a condition, such as >60. For blanks, type =.")
    tested = source.column(column)
    if operand:
        tested.parse(operand)
    if operand and condition_for(tested, typed) == Condition(column):
        raise InputError(f"“{column}” is text, so it cannot be compared with a number.")
    return typed.removesuffix(operand) + operand.strip()


def example_formula(source: Source, view: View, draft: SummaryForm) -> tuple[str, str]:
    """The first group's label, and the draft's formula for it."""
    summary, node = (
        summary_of(source, aggregate_of(source, draft)),
        open_node(source, view),
    )
    if len(node.division) == 0:
        raise InputError("There are no rows here.")
    label = node.division.label(0, writer(source, node.column.name))
    return label, summary.formula(node.start, int(node.division.sizes[0]))

"""Changes to the filters that one click applies, and the way out of an empty selection."""

from dashboard.analysis.filters.advice import Proposal, rescues
from dashboard.analysis.formatting import counted
from dashboard.analysis.source import Source
from dashboard.panels.markup import Element, button, el, gesture
from dashboard.view import View


def proposal_list(proposals: list[Proposal]) -> Element:
    return el("div", "proposals", *map(_proposal, proposals))


def _proposal(proposal: Proposal) -> Element:
    steps = (el("span", "", step) for step in proposal.steps)
    return button(
        "proposal",
        gesture("follow_proposal", filters=proposal.filters),
        el("span", "proposal-steps", *steps),
        el("span", "proposal-rows", counted(proposal.rows, "row")),
    )


def rescue(source: Source, view: View) -> Element | None:
    """For a selection that is empty."""
    proposals = rescues(source, view)
    if not proposals:
        return None
    changes = len(proposals[0].steps)
    advice = (
        "One change brings some back:"
        if changes == 1
        else f"No single change is enough, but {changes} are:"
    )
    return el(
        "div",
        "rescue",
        el("h2", "", "No row passes every filter"),
        el("p", "quiet", advice),
        proposal_list(proposals),
    )

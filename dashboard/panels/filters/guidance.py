"""How an interval or a value tells of its rows, and of what a click on it would do."""

from dataclasses import dataclass

from dashboard.analysis.filters.guidance import Effects
from dashboard.analysis.formatting import compact, counted, share
from dashboard.panels.markup import Action, Child, Element, button, el

_MISSES = ("1 filter", "2 filters", "3 filters", "more than 3")
_DIGIT_WIDTH = 5.1


@dataclass(frozen=True)
class Guidance:
    active: bool
    misses: list[int]
    change: int

    @classmethod
    def of(cls, effects: Effects, index: int) -> "Guidance":
        return cls(
            bool(effects.active[index]), effects.misses[index].tolist(), int(effects.change[index])
        )

    @property
    def rows(self) -> int:
        return sum(self.misses)

    def swatch(self) -> Element:
        """Empty, striped or filled, so that colour is not needed to tell."""
        selected = self.misses[0]
        state = "none" if selected == 0 else "all" if selected == self.rows else "some"
        return el("span", f"swatch {state}" + " active" * self.active)

    def arrow(self, width: float) -> Element:
        """With the exact number if it fits. The tip always has it."""
        if self.change == 0:
            return el("span", "arrow")
        forms = f"{abs(self.change):,}", compact(abs(self.change), 3), compact(abs(self.change), 2)
        number = next((form for form in forms if (len(form) + 2.2) * _DIGIT_WIDTH <= width), "")
        return (
            el("span", "arrow up", f"▲{number}")
            if self.change > 0
            else el("span", "arrow down", f"▼{number}")
        )

    def button(
        self, classes: str, label: str, act: Action, *children: Child, **properties: object
    ) -> Element:
        selected = self.misses[0]
        part = share(selected, self.rows)
        lines = [label, f"{selected:,} of its {counted(self.rows, 'row')} selected ({part})"]
        lines += [
            f"{rows:,} miss by {by}"
            for rows, by in zip(self.misses[1:], _MISSES, strict=True)
            if rows
        ]
        effect = f"{'adds' if self.change > 0 else 'takes away'} {counted(abs(self.change), 'row')}"
        lines.append(f"A click {effect if self.change else 'changes no rows'}")
        # Not an aria-label, which would hide the words on the button from voice control.
        name = el("span", "visually-hidden", label) if classes == "interval" else None
        tip = dict.fromkeys(("data_tip", "aria_description"), "\n".join(lines))
        return button(classes, act, name, *children, aria_pressed=self.active, **tip, **properties)

"""The marks that a block can draw. `panels/blocks/plots.py` has the drawing of each."""

from dataclasses import dataclass
from typing import Literal

Channel = Literal[
    "text", "color", "size", "shape", "x", "y", "detail", "sort_ascending", "sort_descending"
]
Mark = Literal["text", "shape", "circle", "line", "bar"]


@dataclass(frozen=True)
class MarkType:
    """The properties of one kind of mark, such as bars or lines."""

    title: str
    channels: tuple[Channel, ...] = ()
    """The channels by which it can show a measure, the likeliest first."""
    is_plotted: bool = True
    """It is drawn on the x and y axes, and not written."""
    has_length: bool = False
    """It grows from zero and stacks, and a dimension's values are evenly spaced."""
    is_point: bool = False
    """It has an outline, whose area can show a measure."""
    is_connected: bool = False
    """A cell's marks form lines. A new block of them gives each cell its own scale."""
    outline: int = 0
    """Which of the shapes it has while no field is on that channel."""
    inset: int = 0
    """The pixels that it needs around the scale."""


MARKS: dict[Mark, MarkType] = {
    "text": MarkType("Text", ("text",), is_plotted=False),
    "bar": MarkType("Bars", ("x", "y"), has_length=True),
    "line": MarkType("Line", ("y", "x"), is_connected=True, inset=3),
    "circle": MarkType("Circles", ("size", "x", "y"), is_point=True, inset=6),
    "shape": MarkType("Shapes", is_point=True, outline=1, inset=6),
}

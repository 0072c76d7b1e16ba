"""How blocks nest and where they lie beside each other. None of it depends on the data.

On each axis a block lies in a container: its nearest ancestor that splits that axis, or the root.
A container is a row of levels. The blocks of one level that split the axis follow each other,
and the others span them all.
"""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from graphlib import CycleError, TopologicalSorter
from itertools import combinations, product
from typing import Literal

from dashboard.analysis.blocks.naming import name_of
from dashboard.errors import InputError
from dashboard.view.blocks import Block

Axis = Literal["rows", "columns"]
AXES: tuple[Axis, Axis] = ("rows", "columns")
ROOT = ""


@dataclass
class Level:
    splitters: list[str] = field(default_factory=list)
    spanning: list[str] = field(default_factory=list)


@dataclass
class Family:
    """Blocks that are joined by parents, and make one table."""

    blocks: dict[str, Block]
    """Parents come before their children."""
    chains: dict[Axis, dict[str, tuple[str, ...]]]
    """For each block, the ancestors that split the axis, from the outside in."""
    levels: dict[Axis, dict[str, list[Level]]] = field(default_factory=dict)

    @property
    def is_flow(self) -> bool:
        return any(block.layout == "link" for block in self.blocks.values())

    def path(self, axis: Axis, name: str) -> tuple[str, ...]:
        return (*self.chains[axis][name], name)

    def splitting(self, axis: Axis, name: str) -> tuple[str, ...]:
        """Its chain, with the block itself if it splits the axis."""
        return (
            self.path(axis, name) if self.blocks[name].layout == axis else self.chains[axis][name]
        )

    def container(self, axis: Axis, name: str) -> str:
        return (ROOT, *self.chains[axis][name])[-1]

    def lineage(self, name: str) -> list[str]:
        """The blocks whose dimensions it has. An inline block passes on none of its own."""
        block = self.blocks[name]
        above = (
            block.parents
            if block.layout == "link"
            else (*self.chains["rows"][name], *self.chains["columns"][name])
        )
        return [*above, name]

    def beside(self, name: str) -> str | None:
        """The parent to its left. A parent that is only in a column is above it."""
        parents = [p for p in self.blocks[name].parents if self.blocks[p].layout != "columns"]
        return max(parents, key=lambda parent: len(self.splitting("rows", parent)), default=None)

    def followers(self, name: str) -> list[str]:
        """It, and all that hang on its right or under it."""
        found = [name]
        for other, block in self.blocks.items():
            if (self.beside(other) or next(iter(block.parents), None)) in found:
                found.append(other)
        return found


def families_of(blocks: Sequence[Block]) -> list[Family]:
    named = {block.id: block for block in blocks}
    if len(named) < len(blocks):
        raise InputError("Two blocks have the same id.")
    kin = {block.id: {block.id} for block in blocks}
    for block in blocks:
        for parent in block.parents:
            if parent not in named:
                raise InputError(f"The parent “{parent}” of {name_of(block)} is not a block.")
            joined = kin[block.id] | kin[parent]
            kin.update(dict.fromkeys(joined, joined))
    groups = dict.fromkeys(frozenset(kin[block.id]) for block in blocks)
    return [_family([block for block in blocks if block.id in group]) for group in groups]


def _family(blocks: list[Block]) -> Family:
    family = Family({}, {"rows": {}, "columns": {}})
    waiting = list(blocks)
    while waiting:
        block = next((b for b in waiting if family.blocks.keys() >= set(b.parents)), None)
        if block is None:
            raise InputError(f"{name_of(waiting[0])} cannot be inside itself.")
        waiting.remove(block)
        for axis in AXES:
            family.chains[axis][block.id] = (
                () if block.layout == "link" else _chain(family, axis, block)
            )
        family.blocks[block.id] = block
    if family.is_flow:
        family.levels = _flow_levels(family)
    else:
        _Placing(family).place()
    return family


def _chain(family: Family, axis: Axis, block: Block) -> tuple[str, ...]:
    offered = sorted((family.splitting(axis, parent) for parent in block.parents), key=len)
    shorter, longer = [(), (), *offered][-2:]
    if longer[: len(shorter)] != shorter:
        first, second = (name_of(family.blocks[chain[-1]]) for chain in (shorter, longer))
        raise InputError(
            f"{name_of(block)} cannot be in the {axis} of both {first} and {second}. "
            "Put one of those inside the other."
        )
    return longer


def _flow_levels(family: Family) -> dict[Axis, dict[str, list[Level]]]:
    """A Sankey diagram is one line: rows, link, rows and so on."""
    links = [block for block in family.blocks.values() if block.layout == "link"]
    for block in family.blocks.values():
        ends = [family.blocks[parent].layout for parent in set(block.parents)]
        if (block.layout, ends) not in (("link", ["rows", "rows"]), ("rows", [])):
            raise InputError(
                f"{name_of(block)} cannot be part of a flow diagram, which has only "
                "blocks of rows and the links between two of them."
            )
    onward = {link.parents[0]: link for link in links}
    line = list(set(onward) - {link.parents[1] for link in links})
    while line and line[-1] in onward and len(line) <= len(family.blocks):
        line += [onward[line[-1]].id, onward[line[-1]].parents[1]]
    if sorted(line) != sorted(family.blocks):
        raise InputError("Flows must run in one line, from each block to the next.")
    return {
        "rows": {ROOT: [Level([], line)]},
        "columns": {ROOT: [Level([], [name]) for name in line]},
    }


class _Placing:
    """Collects which blocks come after which, and gives each the earliest level it can have."""

    def __init__(self, family: Family) -> None:
        self.family = family
        self.after: dict[Axis, dict[str, set[str]]] = {
            axis: {name: set() for name in family.blocks} for axis in AXES
        }
        self.depths: dict[Axis, dict[str, int]] = {}

    def place(self) -> None:
        family, siblings = self.family, defaultdict(list)
        for name, block in family.blocks.items():
            left = family.beside(name)
            for parent in block.parents:
                self._put("columns" if parent == left else "rows", parent, name)
            if block.parents:
                siblings[left or block.parents[0]].append(name)
        for children in siblings.values():
            self._arrange(children)
        self._measure()
        while clash := self._first_clash():
            if not self._put("rows", *clash):
                first, second = (name_of(family.blocks[name]) for name in clash)
                raise InputError(f"{first} and {second} would be drawn on top of each other.")
            self._measure()
        family.levels = {axis: self._levels(axis) for axis in AXES}

    def _arrange(self, children: list[str]) -> None:
        blocks = self.family.blocks
        for (at, earlier), (to, later) in combinations(enumerate(children), 2):
            is_under = any(blocks[name].below for name in children[at + 1 : to + 1])
            if is_under or not blocks[earlier].layout == blocks[later].layout == "rows":
                pairs = product(
                    self.family.followers(earlier),
                    self.family.followers(later) if is_under else [later],
                )
                for first, second in pairs:
                    self._put("rows" if is_under else "columns", first, second)

    def _parting(self, axis: Axis, one: str, other: str) -> tuple[str, str] | None:
        """What stands for each in the innermost container that holds both."""
        paths = zip(self.family.path(axis, one), self.family.path(axis, other), strict=False)
        return next(((a, b) for a, b in paths if a != b), None)

    def _put(self, axis: Axis, earlier: str, later: str) -> bool:
        parting = self._parting(axis, earlier, later)
        if parting is None or parting[0] in self.after[axis][parting[1]]:
            return False
        self.after[axis][parting[1]].add(parting[0])
        return True

    def _measure(self) -> None:
        for axis, after in self.after.items():
            depths = self.depths[axis] = {}
            try:
                for name in TopologicalSorter(after).static_order():
                    depths[name] = max((depths[other] + 1 for other in after[name]), default=0)
            except CycleError as error:
                first, second = (name_of(self.family.blocks[name]) for name in error.args[1][:2])
                raise InputError(f"{first} would be both before and after {second}.") from None

    def _first_clash(self) -> tuple[str, str] | None:
        def overlap(axis: Axis, one: str, other: str) -> bool:
            if (parting := self._parting(axis, one, other)) is None:
                return True
            both_split = all(self.family.blocks[name].layout == axis for name in parting)
            return self.depths[axis][parting[0]] == self.depths[axis][parting[1]] and not both_split

        pairs = combinations(self.family.blocks, 2)
        return next((pair for pair in pairs if all(overlap(axis, *pair) for axis in AXES)), None)

    def _levels(self, axis: Axis) -> dict[str, list[Level]]:
        found: dict[str, dict[int, Level]] = defaultdict(lambda: defaultdict(Level))
        for name, block in self.family.blocks.items():
            level = found[self.family.container(axis, name)][self.depths[axis][name]]
            (level.splitters if block.layout == axis else level.spanning).append(name)
        return {name: [levels[at] for at in sorted(levels)] for name, levels in found.items()}

"""Puts blocks into the graph and takes them out, keeping their neighbours joined."""

from collections.abc import Callable
from contextlib import suppress
from itertools import count

from dashboard.analysis.blocks.structure import Family, families_of
from dashboard.errors import InputError
from dashboard.view.blocks import Block

Blocks = tuple[Block, ...]


def block_named(blocks: Blocks, name: str) -> Block:
    for block in blocks:
        if block.id == name:
            return block
    raise InputError("That block is no longer on the canvas.")


def family_with(blocks: Blocks, name: str) -> Family:
    block_named(blocks, name)
    return next(family for family in families_of(blocks) if name in family.blocks)


def new_id(blocks: Blocks) -> str:
    taken = {block.id for block in blocks}
    return next(f"b{number}" for number in count(1) if f"b{number}" not in taken)


def swapped(blocks: Blocks, changed: Block) -> Blocks:
    return tuple(changed if block.id == changed.id else block for block in blocks)


def refilled(blocks: Blocks, changed: Block) -> Blocks:
    """With a block's fields changed, and its layout following them where the canvas allows.

    Rows of nothing but a number are a cell, and a cell of nothing but a grouping is rows.
    """
    old, shown = block_named(blocks, changed.id), [e for e in changed.encodings if not e.is_sort]
    if changed.layout == "link":
        return swapped(blocks, changed)
    is_undivided, relaid = old.dimensions and not changed.dimensions, changed
    if not changed.encodings or (is_undivided and not shown):
        return without(blocks, changed.id)
    if is_undivided:
        relaid = changed.but(layout="inline", total=False, collapsed=False)
    elif (
        old.layout == "inline"
        and not old.dimensions
        and shown
        and set(shown) <= set(changed.dimensions)
    ):
        labels = [one.but(channel="text") for one in shown[:1]]
        relaid = changed.but(layout="rows", mark="text", encodings=labels)
    with suppress(InputError):
        families_of(swapped(blocks, relaid))
        changed = relaid
    return swapped(blocks, changed)


def _adopted(blocks: Blocks, old: str, new: str, which: Callable[[Block], bool]) -> Blocks:
    return tuple(
        block.but(parents=[new if parent == old else parent for parent in block.parents])
        if which(block)
        else block
        for block in blocks
    )


def _put(blocks: Blocks, new: Block, beside: str, offset: int) -> Blocks:
    at = blocks.index(block_named(blocks, beside)) + offset
    return (*blocks[:at], new, *blocks[at:])


def after(blocks: Blocks, target: str, new: Block) -> Blocks:
    """Between a block and its children. Only a header comes between a header and its cells."""
    is_beside_cells = block_named(blocks, target).layout == "columns" != new.layout
    if is_beside_cells:
        return (*blocks, new.but(parents=[target]))
    others = _adopted(blocks, target, new.id, lambda child: not child.below)
    return _put(others, new.but(parents=[target]), target, 1)


def before(blocks: Blocks, target: str, new: Block) -> Blocks:
    """Between a block and its parent on the same axis."""
    block, family = block_named(blocks, target), family_with(blocks, target)
    same = [p for p in block.parents if (p == family.beside(target)) != (new.layout == "columns")]
    parents = [new.id, *(parent for parent in block.parents if parent not in same)]
    others = swapped(blocks, block.but(parents=parents, below=False))
    return _put(others, new.but(parents=same, below=block.below), target, 0)


def under(blocks: Blocks, target: str, new: Block) -> Blocks:
    """As a new child group of the nearest block that makes rows or columns."""
    family, first = family_with(blocks, target), block_named(blocks, target)
    while (left := family.beside(first.id)) and family.blocks[left].layout == "inline":
        first = family.blocks[left]
    if not first.parents:
        raise InputError("Only a block within rows or columns can have another under it.")
    return (*blocks, new.but(parents=first.parents, below=True))


def without(blocks: Blocks, name: str) -> Blocks:
    """Its children go to its parents. Links to it go too."""
    gone = block_named(blocks, name)
    kept = [b for b in blocks if b is not gone and not (b.layout == "link" and name in b.parents)]

    def orphaned(child: Block) -> Block:
        others = [parent for parent in child.parents if parent != name]
        parents = list(dict.fromkeys([*others, *gone.parents]))[:2]
        return child.but(parents=parents, below=child.below or gone.below)

    return tuple(orphaned(block) if name in block.parents else block for block in kept)

"""What a dimension that keeps only its top values ranks them by, and how it says so."""

from dashboard.analysis.blocks.fields import COUNT
from dashboard.analysis.blocks.naming import leading, title_of
from dashboard.analysis.blocks.structure import Family
from dashboard.analysis.source import Source
from dashboard.view.blocks import Block, Encoding


def cut_dimensions(block: Block) -> list[Encoding]:
    """A collapsed block stands for all its values."""
    return [] if block.collapsed else [one for one in block.dimensions if one.top]


def ranking_of(family: Family, block: Block) -> Encoding:
    """The block's sort, or else the first measure shown under it, or else the number of rows."""
    sorts = [one for one in block.measures if one.is_sort]
    under = [one for name, one in family.blocks.items() if block.id in family.lineage(name)]
    shown = [one for one in map(leading, under) if one and one.function and not one.is_sort]
    return [*sorts, *shown, *block.measures, COUNT][0].but(show=None)


def top_title(source: Source, family: Family, block: Block, dimension: Encoding) -> str:
    """The ranking is over all selected rows, even where the block lies within another."""
    ranking = ranking_of(family, block)
    is_nested = any(family.blocks[name].dimensions for name in family.lineage(block.id)[:-1])
    return (
        f"{title_of(source, dimension)}{' overall' * is_nested} "
        f"by {'lowest ' * (ranking.channel == 'sort_ascending')}{title_of(source, ranking)}"
    )

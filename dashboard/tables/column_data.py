"""A column's values, with the text of the cells that are not of its type."""

from dataclasses import dataclass

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray


@dataclass(frozen=True, eq=False)
class ColumnData:
    values: pa.Array
    odd: pa.Array | None = None

    def at(self, ids: NDArray[np.int64]) -> "ColumnData":
        return ColumnData(self.values.take(ids), None if self.odd is None else self.odd.take(ids))

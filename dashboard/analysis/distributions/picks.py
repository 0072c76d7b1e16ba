"""The selected rows, as a view holds them: a bit for each row's id, compressed."""

import base64
import binascii
import zlib

import numpy as np
from numpy.typing import NDArray

from dashboard.analysis.distributions.bins import Integers
from dashboard.analysis.distributions.frame import Frame
from dashboard.errors import InputError

_MOST_BYTES = 1 << 25


def pack(ids: Integers) -> str:
    if not len(ids):
        return ""
    bits = np.zeros(ids.max() + 1, dtype=bool)
    bits[ids] = True
    return base64.urlsafe_b64encode(zlib.compress(np.packbits(bits).tobytes())).decode()


def picked_in(frame: Frame) -> NDArray[np.bool_]:
    """Whether each row is selected."""
    if not frame.spec.picked:
        return np.zeros(len(frame), dtype=bool)
    try:
        packed = base64.urlsafe_b64decode(frame.spec.picked)
        bits = zlib.decompressobj().decompress(packed, _MOST_BYTES)
    except (binascii.Error, ValueError, zlib.error):
        raise InputError("The view’s selection of rows is damaged.") from None
    ids = frame.rows.ids
    return np.unpackbits(np.frombuffer(bits, np.uint8), count=int(ids.max(initial=0)) + 1)[ids] > 0

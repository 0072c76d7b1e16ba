"""Parses words for yes and no as booleans."""

import pyarrow as pa
import pyarrow.compute as pc

from dashboard.reading.text import TEXT, mask
from dashboard.reading.types.parsed import Conventions, Parsed, StaysText, Texts

_YES = ["true", "yes", "y", "ja", "wahr", "oui", "vrai", "sí", "verdadero", "sim"]
_NO = ["false", "no", "n", "nein", "falsch", "non", "faux", "falso", "não"]
BOOLEAN = f"(?i:{'|'.join(_YES + _NO)})"


def read_booleans(texts: Texts, _: Conventions, chosen: bool = False) -> Parsed:
    words = pc.utf8_lower(texts.text)
    yes = mask(pc.is_in(words, pa.array(_YES + ["1", "t", "x"] * chosen, TEXT)))
    no = mask(pc.is_in(words, pa.array(_NO + ["0", "f"] * chosen, TEXT)))
    known = yes | no
    # Alone, N may be north and NO may be Norway.
    if not chosen and not (yes.any() and no.any()):
        word = texts.first(known)
        if word != "No" and word.lower() not in ("yes", "true", "false"):
            raise StaysText
    return Parsed(pa.array(yes, mask=~known))

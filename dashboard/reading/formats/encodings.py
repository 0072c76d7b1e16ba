"""Finds how a text file is encoded, and writes it again as UTF-8."""

import codecs
import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from itertools import chain
from pathlib import Path

from dashboard.errors import InputError
from dashboard.reading.choices import ENCODINGS

_BLOCK_BYTES = 1 << 18
_EVIDENCE_BYTES = 100_000
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
    codecs.BOM_UTF8: "utf-8",
}
_WESTERN = "cp1252"
_FOREIGN_CELL = re.compile(rb"[^,;\t\r\n\x80-\xff]{0,30}[\x80-\xff][^,;\t\r\n]{0,200}")
_UNLIKE_WESTERN = re.compile(
    r"[^\x00-\x7f]{3}|(?<![A-Za-z])[À-ÿ]{2}(?![A-Za-z])|[a-z][À-ÞŠŽŒŸ]"
    r"|[A-Za-z][^\x00-\x7fÀ-ÿšžœŠŽŒ’‘´–—…·°\xa0\xad][a-z]|[\ufffdÞþÐðÝý]"
)


@dataclass(frozen=True)
class Decoded:
    """A text file as UTF-8, with the encoding that it had."""

    path: Path
    """UTF-8, perhaps after a byte-order mark."""
    encoding: str
    has_quotes: bool
    notes: list[str]


def marked_encoding(head: bytes) -> str | None:
    """The encoding that a byte-order mark shows, or UTF-16's zero bytes do, or else None."""
    for mark, encoding in _MARKS.items():
        if head.startswith(mark):
            return encoding
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 8 and min(even, odd) <= max(even, odd) / 10:
        encoding = "utf-16-le" if odd > even else "utf-16-be"
        return None if re.search(r"[\x00-\x08]", head.decode(encoding, "ignore")) else encoding
    return None


def as_utf8(path: Path, chosen: str | None, scratch: Path) -> Decoded:
    with path.open("rb") as file:
        encoding = chosen or marked_encoding(file.read(512))
    notes = [f"The text is read as {ENCODINGS[chosen]}, as was chosen."] if chosen else []
    if encoding in (None, "utf-8"):
        with suppress(UnicodeDecodeError):
            return Decoded(path, "utf-8", _has_quotes(path), notes)
    if encoding is None:
        encoding = _guess(_evidence(path))
        if encoding != "utf-8":
            notes.append(f"The text is read as {ENCODINGS[encoding]}. The file does not say.")
    target, misfit = scratch / "decoded", _transcode(path, encoding, scratch / "decoded")
    if misfit:
        way = "read as Western (Windows-1252)" if encoding == "utf-8" else "shown as �"
        notes.append(f"Some bytes, first in line {misfit:,}, are not {ENCODINGS[encoding]}: {way}.")
    return Decoded(target, encoding, _has_quotes(target), notes)


def blocks_of(path: Path) -> Iterator[bytes]:
    with path.open("rb") as file:
        while block := file.read(_BLOCK_BYTES):
            yield block


def _has_quotes(path: Path) -> bool:
    """Whether the file has a double quote. Raises UnicodeDecodeError if it is not UTF-8."""
    decoder, found = codecs.getincrementaldecoder("utf-8")(), False
    for block in blocks_of(path):
        found = found or b'"' in block
        if not block.isascii() or decoder.getstate()[0]:
            decoder.decode(block)
    decoder.decode(b"", final=True)
    return found


def _evidence(path: Path) -> bytes:
    """The cells that are not plain ASCII, which may be few and far down."""
    cells: dict[bytes, None] = {}
    with path.open("rb") as file:
        while len(cells) < 3000 and (lines := file.readlines(_BLOCK_BYTES)):
            foreign = [line for line in lines if not line.isascii()][:2000]
            cells.update(dict.fromkeys(_FOREIGN_CELL.findall(b"".join(foreign))))
    return b"\n".join(cells)[:_EVIDENCE_BYTES]


def _guess(evidence: bytes) -> str:
    import chardet  # Slow to import, and most files are UTF-8.

    as_unicode = evidence.decode("utf-8", "replace")
    broken = as_unicode.count("\ufffd")
    if len(as_unicode) - len(as_unicode.encode("ascii", "ignore")) - broken >= broken:
        return "utf-8"
    ours = {name.replace("cp950", "big5hkscs"): name for name in ENCODINGS if "utf" not in name}
    ranked = chardet.detect_all(
        evidence, ignore_threshold=True, include_encodings=ours, compat_names=False
    )
    scores = {ours.get(str(one["encoding"]), _WESTERN): one["confidence"] for one in ranked[::-1]}
    best = max(scores, key=lambda name: scores[name] * (0.9 if "iso" in name else 1))
    western = evidence.decode(_WESTERN, "replace")
    # On a few accents the detector's choice is little more than chance.
    is_sure = scores[best] > max(0.04, 1.3 * scores.get(_WESTERN, 0))
    return best if is_sure or _UNLIKE_WESTERN.search(western) else _WESTERN


def _western(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.end].decode(_WESTERN, "replace"), error.end


codecs.register_error("sheetlens.western", _western)


def _transcode(path: Path, encoding: str, target: Path) -> int | None:
    """Copies the file as UTF-8. Returns the first line with undecodable bytes, if any."""
    decoder, line, misfit = codecs.getincrementaldecoder(encoding)(), 1, None
    with target.open("wb") as file:
        for block in chain(blocks_of(path), [b""]):
            before = decoder.getstate()
            try:
                text = decoder.decode(block, final=not block)
            except UnicodeDecodeError as error:
                if not block and encoding.startswith(("utf-16", "utf-32")):
                    raise InputError("it is cut short, in the middle of a character.") from None
                misfit = line + error.object[: error.start].decode(encoding, "ignore").count("\n")
                decoder.errors = "sheetlens.western" if encoding == "utf-8" else "replace"
                decoder.setstate(before)
                text = decoder.decode(block, final=not block)
            line += text.count("\n")
            file.write(text.encode())
    return misfit

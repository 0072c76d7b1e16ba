"""Mends the quotes of a text file. Left alone, a stray one takes in every line up to the next."""

import mmap
import re
from pathlib import Path

import pyarrow as pa

from dashboard.reading.formats.dialect import Dialect
from dashboard.reading.text import holds, listed


def with_sound_quotes(
    path: Path, has_quotes: bool, dialect: Dialect, scratch: Path
) -> tuple[Path, list[str]]:
    """The file, or a mended copy, with quotes in pairs, and notes. A quick check comes first."""
    separator = rf"\x{ord(dialect.separator):02x}"
    loose = dialect.spaced or dialect.separator == " "
    if not loose and not has_quotes:
        return path, []
    with path.open("rb") as file, mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) as text:
        if not loose and _is_sound(text, separator):
            return path, []
        mended, strays = _mend(text, separator, dialect)
    (scratch / "mended").write_bytes(mended)
    if not strays:
        return scratch / "mended", []
    lines = listed((f"{line:,}" for line in strays), len(strays))
    return scratch / "mended", [f"A quote that is never closed is read as text, in line {lines}."]


def _is_sound(text: mmap.mmap, separator: str) -> bool:
    cell = rf'(?:"(?:[^"]|"")*"|[^"{separator}\r\n]*)'
    # What follows the line of the last quote cannot be at fault.
    stop = text.find(b"\n", text.rfind(b'"')) + 1 or len(text)
    ends = pa.array([3 * (text[:3] == b"\xef\xbb\xbf"), stop], pa.int64()).buffers()[1]
    whole = pa.Array.from_buffers(pa.large_binary(), 1, [None, ends, pa.py_buffer(text)])
    return bool(holds(whole, rf"\A{cell}(?:[{separator}\r\n]{cell})*\z")[0])


def _mend(text: mmap.mmap, separator: str, dialect: Dialect) -> tuple[bytes, list[int]]:
    """The text with each quoted cell as the standard has it, and the lines with a lone quote."""
    start, end = rf"(?:\A(?:\xef\xbb\xbf)?|(?<=[{separator}\r\n]))", rf"(?=[{separator}\r\n]|\Z)"
    gap = "" if dialect.separator == " " else " *"
    ways = [
        rf'(?P<sound>"(?:[^"]++|"")*+"){gap}{end}',
        rf'"(?P<escaped>(?:[^"\\\r\n]++|\\.)*+)"{end}',
        rf'(?P<partly>"[^"{separator}\r\n]*"[^"{separator}\r\n]+){end}',
        rf'"(?P<inner>(?:(?!{separator}")[^\r\n])*?)"{end}',
        rf'(?P<within>[^"{separator}\r\n]++"[^{separator}\r\n]*)',
        rf'(?P<lone>"[^{separator}\r\n]*)',
    ]
    pattern = f"{start}{gap if dialect.spaced else ''}(?:{'|'.join(ways)})"
    if dialect.separator == " ":
        pattern += r"|(?<![^\r\n]) +| +(?=[ \r\n]|\Z)"
    elif dialect.spaced:
        pattern += rf"|(?<={separator}) +"
    strays: list[int] = []
    place, line = 0, 1

    def requote(found: re.Match[bytes]) -> bytes:
        nonlocal place, line
        if found.lastgroup in (None, "sound"):
            return found["sound"] or b""
        cell = found[found.lastgroup or 0]
        if found.lastgroup == "lone":
            place, line = found.start(), line + text[place : found.start()].count(b"\n")
            strays.append(line)
        elif found.lastgroup == "escaped":
            cell = cell.replace(b'\\"', b'"')
        return b'"' + cell.replace(b'"', b'""') + b'"'

    return re.sub(pattern.encode(), requote, text), strays

"""Tells a file's kind from its content, not its name."""

import re
import zipfile
from pathlib import Path
from typing import Literal

from dashboard.errors import InputError
from dashboard.reading.formats.encodings import blocks_of, marked_encoding

Kind = Literal["text", "json", "parquet", "workbook", "gzip", "zip"]

PROTECTED = "it is protected by a password. Save a copy without one, and open that."
_HEAD_BYTES = 4096
_JSON = re.compile(
    r'\s*(\[\s*)?\{\s*("(\\.|[^"\\])*"\s*:|\}\s*[,\]]?\s*($|\{))|\s*\[\s*(\[|\]\s*$)'
)
_MARKUP = re.compile(r"(?i)\s*<(!doctype|html|\?xml|table[\s>]|head[\s>]|meta |!--)|MIME-Version:")
_OTHER_KINDS = {
    rb"%PDF-": "a PDF",
    rb"\x89PNG|\xff\xd8\xff|GIF8[79]a|II\*\0|MM\0\*|RIFF....WEBP": "a picture",
    rb"SQLite format 3\0": "an SQLite database",
    rb"....Standard (Jet|ACE) DB": "an Access database",
    rb"\{\\rtf": "an RTF document",
    rb"ARROW1\0": "an Arrow file",
    rb"BZh\d1AY|\xfd7zXZ|7z\xbc\xaf|\x28\xb5\x2f\xfd|Rar!|.{257}ustar[\0 ]": (
        "an archive other than ZIP or gzip"
    ),
}
_OFFICE_STREAMS = {
    "WordDocument": "a Word document",
    "PowerPoint Document": "a PowerPoint presentation",
    "__substg1.0_": "an Outlook message",
}
_ZIP_PARTS = {
    "word/document.xml": "a Word document",
    "ppt/presentation.xml": "a PowerPoint presentation",
    "Index/Document.iwa": "an Apple Numbers, Pages or Keynote document",
    "content.xml": "an OpenDocument text or presentation",
}


def kind_of(path: Path) -> Kind:
    with path.open("rb") as file:
        head = file.read(_HEAD_BYTES)
    if head.startswith(b"PAR1") and b"\0" in head:
        return "parquet"
    if head.startswith(b"\x1f\x8b"):
        return "gzip"
    if head.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        return _kind_of_zip(path)
    if head.startswith(b"\xd0\xcf\x11\xe0"):
        return _kind_of_old_office(path)
    for signature, kind in _OTHER_KINDS.items():
        if re.match(signature, head, re.DOTALL):
            raise _not_a_table(kind)
    text = head.decode(marked_encoding(head) or "latin-1", "replace").lstrip("\ufeff")
    if len(re.findall(r"[\x00-\x08\x0e-\x19]", text.rstrip("\0"))) > len(text) / 50:
        raise _not_a_table("a binary file of an unknown kind")
    if _MARKUP.match(text):
        raise _not_a_table("an HTML or XML document", " If Excel opens it, save it there as XLSX.")
    return "json" if _JSON.match(text) else "text"


def _not_a_table(kind: str, advice: str = "") -> InputError:
    return InputError(f"it is {kind}, not a spreadsheet, CSV, Parquet or JSON file.{advice}")


def _kind_of_zip(path: Path) -> Kind:
    with zipfile.ZipFile(path) as archive:
        names = set(archive.namelist())
        if any(member.flag_bits & 1 for member in archive.infolist()):
            raise InputError(PROTECTED)
        if "mimetype" in names:
            with archive.open("mimetype") as stated:
                if b"spreadsheet" in stated.read(100):
                    return "workbook"
    if names & {"xl/workbook.xml", "xl/workbook.bin"}:
        return "workbook"
    for part, kind in _ZIP_PARTS.items():
        if part in names:
            raise _not_a_table(kind)
    return "zip"


def _kind_of_old_office(path: Path) -> Kind:
    """The kind of an old Office file, by the names of its streams, which are in UTF-16."""
    names = ["EncryptedPackage", "Workbook", *_OFFICE_STREAMS]
    found = {
        name for block in blocks_of(path) for name in names if name.encode("utf-16-le") in block
    }
    if "EncryptedPackage" in found:
        raise InputError(PROTECTED)
    for name, kind in _OFFICE_STREAMS.items():
        if name in found and "Workbook" not in found:
            raise _not_a_table(kind)
    return "workbook"

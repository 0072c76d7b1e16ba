"""The parts that make sheets `xl/s0.xml`, `xl/s1.xml` and so on into a workbook."""

from xml.sax.saxutils import quoteattr

_SCHEMAS = "http://schemas.openxmlformats.org"
_PACKAGE = f"{_SCHEMAS}/package/2006"
_LINKS = f"{_SCHEMAS}/officeDocument/2006/relationships"
_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml"
_LINKS_TYPE = "application/vnd.openxmlformats-package.relationships+xml"
MAIN = f'xmlns="{_SCHEMAS}/spreadsheetml/2006/main"'


def workbook_parts(sheets: list[str], styles: str = f"<styleSheet {MAIN}/>") -> dict[str, str]:
    listed = "".join(
        f'<sheet name={quoteattr(name)} sheetId="{at + 1}" r:id="s{at}"/>'
        for at, name in enumerate(sheets)
    )
    kinds = {f"s{at}": "worksheet" for at in range(len(sheets))} | {"styles": "styles"}
    types = "".join(
        f'<Override PartName="/xl/{part}.xml" ContentType="{_TYPE}.{kind}+xml"/>'
        for part, kind in (kinds | {"workbook": "sheet.main"}).items()
    )
    types = f'<Default Extension="rels" ContentType="{_LINKS_TYPE}"/>{types}'
    book = f'<workbook {MAIN} xmlns:r="{_LINKS}"><sheets>{listed}</sheets></workbook>'
    return {
        "[Content_Types].xml": f'<Types xmlns="{_PACKAGE}/content-types">{types}</Types>',
        "_rels/.rels": _links({"workbook": "officeDocument"}, "xl/"),
        "xl/_rels/workbook.xml.rels": _links(kinds, ""),
        "xl/workbook.xml": book,
        "xl/styles.xml": styles,
    }


def _links(kinds: dict[str, str], folder: str) -> str:
    inner = "".join(
        f'<Relationship Id="{part}" Type="{_LINKS}/{kind}" Target="{folder}{part}.xml"/>'
        for part, kind in kinds.items()
    )
    return f'<Relationships xmlns="{_PACKAGE}/relationships">{inner}</Relationships>'

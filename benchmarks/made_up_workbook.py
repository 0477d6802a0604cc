"""Turns CSV exports into the workbook that ETABS would have written: a sheet for each table, with shared strings.

The XML is written directly, since XlsxWriter takes minutes and gigabytes for a million rows.
"""

import csv
import zipfile
from collections.abc import Iterator
from pathlib import Path
from string import ascii_uppercase
from xml.sax.saxutils import escape

NUMBERS = frozenset({"Station", "P", "V2", "V3", "T", "M2", "M3", "Elem Station"})
_HEAD = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n'
_SCHEMAS = "http://schemas.openxmlformats.org"
_MAIN = f"{_SCHEMAS}/spreadsheetml/2006/main"
_LINKS = f"{_SCHEMAS}/officeDocument/2006/relationships"
_TYPES = "application/vnd.openxmlformats"


def write_workbook(path: Path, tables: list[Path]) -> None:
    strings: dict[str, int] = {}
    parts = [("worksheet", f"worksheets/sheet{number}.xml") for number in range(1, len(tables) + 1)]
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for table, (_, part) in zip(tables, parts, strict=True):
            with archive.open(f"xl/{part}", "w") as sheet:
                sheet.write(f'{_HEAD}<worksheet xmlns="{_MAIN}"><sheetData>'.encode())
                sheet.writelines(row.encode() for row in _rows(table, strings))
                sheet.write(b"</sheetData></worksheet>")
        texts = "".join(f'<si><t xml:space="preserve">{escape(text)}</t></si>' for text in strings)
        archive.writestr("xl/sharedStrings.xml", f'{_HEAD}<sst xmlns="{_MAIN}">{texts}</sst>')
        parts.append(("sharedStrings", "sharedStrings.xml"))
        sheets = "".join(f'<sheet name="{t.stem}" sheetId="{n}" r:id="rId{n}"/>' for n, t in enumerate(tables, 1))
        book = f'<workbook xmlns="{_MAIN}" xmlns:r="{_LINKS}"><sheets>{sheets}</sheets></workbook>'
        archive.writestr("xl/workbook.xml", _HEAD + book)
        archive.writestr("xl/_rels/workbook.xml.rels", _links(parts))
        archive.writestr("_rels/.rels", _links([("officeDocument", "xl/workbook.xml")]))
        archive.writestr("[Content_Types].xml", _content_types([("sheet.main", "workbook.xml"), *parts]))


def _rows(table: Path, strings: dict[str, int]) -> Iterator[str]:
    header: list[str] = []
    with table.open(newline="") as file:
        for line, row in enumerate(csv.reader(file), 1):
            header = row if line == 2 else header
            cells = (
                # Excel writes 17 digits, so 0.0719 becomes 7.1900000000000006E-2.
                f'<c r="{ascii_uppercase[at]}{line}"><v>{float(cell):.17G}</v></c>'
                if line > 3 and header[at] in NUMBERS
                else f'<c r="{ascii_uppercase[at]}{line}" t="s"><v>{strings.setdefault(cell, len(strings))}</v></c>'
                for at, cell in enumerate(row)
                if cell
            )
            yield f'<row r="{line}" spans="1:{len(row)}">{"".join(cells)}</row>'


def _links(parts: list[tuple[str, str]]) -> str:
    links = (
        f'<Relationship Id="rId{n}" Type="{_LINKS}/{kind}" Target="{to}"/>' for n, (kind, to) in enumerate(parts, 1)
    )
    return f'{_HEAD}<Relationships xmlns="{_SCHEMAS}/package/2006/relationships">{"".join(links)}</Relationships>'


def _content_types(parts: list[tuple[str, str]]) -> str:
    types = [f'<Default Extension="rels" ContentType="{_TYPES}-package.relationships+xml"/>']
    types += (
        f'<Override PartName="/xl/{part}" ContentType="{_TYPES}-officedocument.spreadsheetml.{kind}+xml"/>'
        for kind, part in parts
    )
    return f'{_HEAD}<Types xmlns="{_SCHEMAS}/package/2006/content-types">{"".join(types)}</Types>'

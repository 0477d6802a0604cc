"""Reads what the cells of an xlsx file hold beside their values.

calamine gives an error, and a formula that was never calculated, as an empty cell. Either would then take a default.
"""

import posixpath
import re
import zipfile
from collections.abc import Iterator
from typing import IO, NamedTuple
from xml.etree import ElementTree

from periksa.common.excel import column_count
from periksa.common.messages import Message

WORKBOOK = "xl/workbook.xml"
_STYLES = "xl/styles.xml"
_LINKS = "xl/_rels/workbook.xml.rels"
_BUILT_IN_FORMATS = {"2": "0.00", "4": "#,##0.00", "9": "0%", "10": "0.00%"}
_UNCALCULATED = Message("workbook.uncalculated")


class Markup(NamedTuple):
    fault: Message | None
    number_format: str


def read_markup(archive: zipfile.ZipFile) -> dict[str, dict[tuple[int, int], Markup]]:
    """Returns the faults and number formats of the cells that have any: by sheet, then by row and column."""
    book = ElementTree.fromstring(archive.read(WORKBOOK))
    targets = {link.get("Id"): link.get("Target", "") for link in ElementTree.fromstring(archive.read(_LINKS))}
    # Programs that write formulas without calculating them save a 0, and ask for this.
    is_stale = any(each.get("fullCalcOnLoad") in ("1", "true") for each in book.iterfind("{*}calcPr"))
    formats = _formats(archive)
    found = {}
    for sheet in book.iterfind("{*}sheets/{*}sheet"):
        target = targets[next(value for name, value in sheet.items() if name.endswith("}id"))]
        with archive.open(posixpath.normpath(posixpath.join("/xl", target)).lstrip("/")) as part:
            cells = ((place, _markup(cell, formats, is_stale)) for place, cell in _cells(part))
            found[sheet.get("name", "")] = {place: markup for place, markup in cells if any(markup)}
    return found


def _formats(archive: zipfile.ZipFile) -> dict[str, str]:
    if _STYLES not in archive.namelist():
        return {}
    styles = ElementTree.fromstring(archive.read(_STYLES))
    own = {each.get("numFmtId", ""): each.get("formatCode", "") for each in styles.iterfind("{*}numFmts/{*}numFmt")}
    codes = _BUILT_IN_FORMATS | own
    used = styles.iterfind("{*}cellXfs/{*}xf")
    return {str(index): codes.get(style.get("numFmtId", ""), "") for index, style in enumerate(used)}


def _cells(part: IO[bytes]) -> Iterator[tuple[tuple[int, int], ElementTree.Element]]:
    row = -1
    for _, element in ElementTree.iterparse(part):
        if element.tag.rpartition("}")[2] == "row":
            row = int(element.get("r", row + 2)) - 1  # a row or a cell with no address follows the last
            column = -1
            for cell in element:
                letters = re.match("[A-Z]+", cell.get("r", ""))
                column = column_count(letters[0].encode()) - 1 if letters else column + 1
                if len(cell):
                    yield (row, column), cell
            element.clear()


def _markup(cell: ElementTree.Element, formats: dict[str, str], is_stale: bool) -> Markup:
    parts = {part.tag.rpartition("}")[2]: part.text or "" for part in cell}
    kind = cell.get("t", "n")
    value = parts.get("v")
    fault = None
    if kind == "e":
        fault = Message("workbook.excel_error", value=value)
    elif "f" in parts and "is" not in parts:
        is_empty = value is None or (not value and kind != "str")
        fault = _UNCALCULATED if is_empty or (is_stale and value == "0") else None
    return Markup(fault, formats.get(cell.get("s", "0"), "") if kind == "n" else "")

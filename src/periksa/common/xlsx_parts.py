"""Looks into the XML of an xlsx file for what calamine does not tell: how far a sheet reaches, and its void cells."""

import io
import re
import zipfile
from collections.abc import Iterator
from html import unescape
from itertools import islice
from typing import NamedTuple

import numpy as np

BLOCK_BYTES, BLOCKS_IN_SLICE = 1 << 19, 48
_MOST_ROWS = 1 << 20
_START_OF_ROWS = re.compile(rb"<(?:\w+:)?sheetData>")
_END_OF_ROWS = re.compile(rb"\s*</(?:\w+:)?sheetData>")
_FILLED_CELL = re.compile(rb' r="([A-Z]{1,3})([0-9]{1,8})"[^<>/]*><(?:\w+:)?[vfi]')
_ADDRESS = re.compile(rb"""\sr=["']([A-Z]{1,3})([0-9]{1,8})""")
_TYPE = re.compile(rb"""\st=["'](\w+)""")
_CELL_START, _CELL_END = re.compile(rb"<(?:\w+:)?c[\s>]"), re.compile(rb"</(?:\w+:)?c>")
_ERROR = re.compile(rb"#(?<=v>#)")
_FORMULA_WITHOUT_NUMBER = re.compile(rb"f(?<=[<:]f)(?:\s[^<>]*?)?(?:/>|>[^<]*</[\w:]*f>)(?!<v>(?:[^0<]|0[^<]))")
_FORMULA = re.compile(rb"<(?:\w+:)?f[\s/>]")
_VALUE = re.compile(rb"<(?:\w+:)?(?:v|is)(?:\s[^<>]*?)?(?:/>|>([^<]*))")
_FULL_CALCULATION = re.compile(r"""fullCalcOnLoad=["'](1|true)""")


class VoidCell(NamedTuple):
    """A cell that reads as empty or as 0, and is neither. Its row and column count from 0."""

    row: int
    column: int
    error: str  # such as #REF!, or "" for a formula that was never calculated


class SheetSurvey(NamedTuple):
    """What one pass through a sheet's XML finds."""

    part: str
    most_cells: int  # that its rectangle can hold
    void: list[VoidCell]
    ending: bytes  # the XML after its last row, or empty if it is too odd to be cut there


class SheetSlice(NamedTuple):
    """Some rows of a sheet, at their own addresses, as a workbook without any other cells."""

    workbook: bytes
    height: int  # the number of its last row that has a value


def sheet_parts(archive: zipfile.ZipFile) -> dict[str, str]:
    """Returns the name that Excel shows for each part that is a worksheet."""
    tags = (_text(archive, "xl/workbook.xml") + _text(archive, "xl/_rels/workbook.xml.rels")).split("<")
    all_attributes = [{key: value for key, _, value in re.findall(r"""(\w+)=(["'])(.*?)\2""", tag)} for tag in tags]
    names = {each["id"]: unescape(each["name"]) for each in all_attributes if {"id", "name"} <= each.keys()}
    by_file = {
        each["Target"].rpartition("/")[2]: names[each["Id"]]
        for each in all_attributes
        if each.get("Id") in names and "worksheets/" in each.get("Target", "")
    }
    parts = ((part, re.search(r"worksheets/(([^/]+)\.xml)$", part)) for part in archive.namelist())
    return {part: by_file.get(found[1], found[2]) for part, found in parts if found}


def survey_sheet(archive: zipfile.ZipFile, part: str) -> SheetSurvey:
    """Reads through a sheet once, at little more than the cost of unpacking it."""
    stale_zeros, block = _zeros_are_stale(archive), b""
    height, width, void = 0, 0, list[VoidCell]()
    for block in _blocks_of_rows(archive, part):
        height, width = map(max, (height, width), _outer_extent(block))
        void += void_cells(block, stale_zeros)
    return SheetSurvey(part, height * width, void, block if _END_OF_ROWS.match(block) else b"")


def filled_extent(archive: zipfile.ZipFile, part: str) -> tuple[int, int]:
    """Returns the height and the width that the cells with values reach. It takes far longer than a survey."""
    heights, widths = zip(*map(_filled_extent, _blocks_of_rows(archive, part)), strict=True)
    return max(heights), max(widths)


def sheet_slices(archive: zipfile.ZipFile, survey: SheetSurvey) -> Iterator[SheetSlice]:
    """Cuts a sheet into workbooks that can be read side by side. The first is short, and the others are long."""
    names = (name for name in archive.namelist() if "worksheets/" not in name and name.endswith((".xml", ".rels")))
    shared = {name: archive.read(name) for name in names}
    blocks = (block for block in _blocks_of_rows(archive, survey.part) if block.endswith(b"row>"))
    top = next(blocks, b"")
    if not (opening := _START_OF_ROWS.search(top)):
        return

    def packed(*rows: bytes) -> SheetSlice:
        copy = io.BytesIO()
        with zipfile.ZipFile(copy, "w") as workbook:
            for name, content in shared.items():
                workbook.writestr(name, content)
            with workbook.open(survey.part, "w") as sheet:
                for piece in (top[: opening.end()], *rows, survey.ending):
                    sheet.write(piece)
        heights = (_filled_extent(block)[0] for block in reversed(rows))
        return SheetSlice(copy.getvalue(), next(filter(None, heights), 0))

    yield packed(top[opening.end() :])
    # Each slice repeats the shared strings, which must stay a small part of it.
    count = max(BLOCKS_IN_SLICE, 10 * len(shared.get("xl/sharedStrings.xml", b"")) // BLOCK_BYTES)
    while rows := list(islice(blocks, count)):
        yield packed(*rows)


def _filled_extent(block: bytes) -> tuple[int, int]:
    if not (cells := _FILLED_CELL.findall(block)):
        return 0, 0
    letters, rows = map(set, zip(*cells, strict=True))
    return max(map(int, rows)), max(map(column_count, letters))


def _zeros_are_stale(archive: zipfile.ZipFile) -> bool:
    """Tells whether the workbook asks to be calculated on opening, as do programs that save 0 for every formula."""
    return bool(_FULL_CALCULATION.search(_text(archive, "xl/workbook.xml")))


def _blocks_of_rows(archive: zipfile.ZipFile, part: str) -> Iterator[bytes]:
    """Yields the XML of a sheet in pieces that end where a row does, but for the last."""
    held: list[bytes] = []
    with archive.open(part) as file:
        while block := file.read(BLOCK_BYTES):
            if (end := block.rfind(b"row>")) < 0:
                held.append(block)
                continue
            end += len(b"row>")
            yield b"".join([*held, memoryview(block)[:end]])
            held = [block[end:]]
    yield b"".join(held)


def _outer_extent(block: bytes) -> tuple[int, int]:
    """Returns a height and a width that no cell of these rows passes, empty or not."""
    text = np.frombuffer(block, np.uint8)
    starts = np.flatnonzero((text[1:-6] == ord("r")) & (text[2:-5] == ord("=")))
    starts = starts[text.take(starts) <= ord(" ")] + len(' r="')
    starts = starts[text.take(starts) >= ord("A")]  # a row's own address is a number
    if not len(starts):
        return 0, 0
    letters = bytearray([text.take(starts).max()])
    longer = starts
    while len(letters) < 3 and len(longer := longer[text.take(longer + len(letters)) >= ord("A")]):
        letters = bytearray([text.take(longer).max(), *b"Z" * len(letters)])
    last = _ADDRESS.match(block, int(starts[-1]) - len(' r="'))  # rows come in order
    return int(last[2]) if last else _MOST_ROWS, column_count(bytes(letters))


def void_cells(block: bytes, stale_zeros: bool) -> Iterator[VoidCell]:
    """Yields the cells of these rows that hold an Excel error, or a formula with no saved value."""
    # A search for one byte is many times quicker than a pattern, and most blocks end here.
    signs = [pattern for byte, pattern in ((b"f", _FORMULA_WITHOUT_NUMBER), (b"#", _ERROR)) if byte in block]
    closings = (_CELL_END.search(block, suspect.end()) for sign in signs for suspect in sign.finditer(block))
    for end in sorted({closing.end() for closing in closings if closing}):
        attributes, _, content = block[_cell_start(block, end) : end].partition(b">")
        kind = found[1] if (found := _TYPE.search(attributes)) else b"n"
        value = (found[1] or b"") if (found := _VALUE.search(content)) else None
        is_empty = value is None or (not value and kind not in (b"str", b"inlineStr"))
        if kind == b"e" or (_FORMULA.search(content) and (is_empty or (stale_zeros and value == b"0"))):
            error = (value or b"#").decode(errors="replace") if kind == b"e" else ""
            # Cells need not give their address. Such a one is still reported, though at no place.
            letters, row = found.groups() if (found := _ADDRESS.search(attributes)) else (b"", b"0")
            yield VoidCell(int(row) - 1, column_count(letters) - 1, error)


def _cell_start(block: bytes, inside: int) -> int:
    start = block.rfind(b"<", 0, inside)
    while start > 0 and not _CELL_START.match(block, start):
        start = block.rfind(b"<", 0, start)
    return start


def column_count(letters: bytes) -> int:
    """Returns the number of a column from its letters: 28 for `AB`."""
    return sum((letter - ord("A") + 1) * 26**place for place, letter in enumerate(reversed(letters)))


def _text(archive: zipfile.ZipFile, part: str) -> str:
    return archive.read(part).decode(errors="replace") if part in archive.namelist() else ""

"""Reads the answers in a checklist's workbook, however its rows were sorted and its columns moved."""

import datetime
import os
import sys
from collections.abc import Iterator
from pathlib import Path

from periksa.audits.answers.answer import Answer, Tick, Wording
from periksa.checklists.saved_format import (
    ANY_KEY_HEADING,
    ASKED,
    FILLED,
    FORMAT,
    KEY,
    KEY_HEADING,
    key_text,
    parsed_key,
)
from periksa.common.diagnostics import InputError, Problems, error
from periksa.common.excel import CellValue, Sheet, cell_text, is_workbook, read_sheets
from periksa.common.messages import LANGUAGES, quoted
from periksa.common.places import Span
from periksa.design.values import folded
from periksa.report.i18n import language

# An `x` is not among them: it is a tick to some and a cross to others.
_SPELLINGS = {
    Tick.YES: "yes y ya ok true benar sesuai memenuhi pass v ✓ ✔ √ ☑",
    Tick.NO: "no n tidak tdk false salah tidaksesuai tidakmemenuhi fail ✗ ✘",
    Tick.NOT_APPLICABLE: "notapplicable n/a na n.a. tidakberlaku t/b",
}
_TICKS = {word: tick for tick, words in _SPELLINGS.items() for word in words.split()}
_MAKE_ONE = "give the workbook that `periksa checklist DESIGN -o FILE.xlsx` wrote, filled in"
_MEND = "undo the change, or copy the row again from a new checklist"


def read_answers(path: Path) -> list[Answer]:
    if not is_workbook(path):
        raise error(f"{path} is not an Excel workbook", help=_MAKE_ONE)
    answers = _answers_in(path)
    if answers is None:
        first = next(read_sheets(path), None)
        span = _span(first, 0, 0, next(first.rows(), [""])[0]) if first else None
        raise error(f"{path} is not a checklist: no sheet has a column headed `{KEY_HEADING}`", span, _MAKE_ONE)
    return answers


def protect_answers(path: Path) -> None:
    """Refuses to have a workbook replaced, unless it surely holds no answers."""
    if not os.access(path, os.R_OK) or not is_workbook(path, sys.maxsize):
        return
    fix = f'give -o another name; to carry its answers into a new checklist, add --answers "{path}"'
    try:
        answers = _answers_in(path)
    except InputError:
        message = f"{path} may hold answers, as it cannot be read in full, so it was not replaced"
        raise error(message, help="give -o another name, or delete the file") from None
    if answers:
        held = "an answer" if len(answers) == 1 else f"{len(answers)} answers"
        raise error(f"{path} holds {held}, so it was not replaced", help=fix)


def _answers_in(path: Path) -> list[Answer] | None:
    """None where no sheet is one of a checklist."""
    problems, found = Problems(), list[list[Answer]]()
    for sheet in read_sheets(path):
        with problems.caught():
            if (heading := _key_heading(sheet)) is not None:
                found.append(list(_Rows(sheet, *heading).answers(problems)))
    problems.raise_any()
    return [answer for answers in found for answer in answers] if found else None


def _key_heading(sheet: Sheet) -> tuple[int, int] | None:
    stray = None
    for row, cells in enumerate(sheet.rows()):
        for column, cell in enumerate(cells):
            if not isinstance(cell, str):
                continue
            if found := ANY_KEY_HEADING.fullmatch(cell.strip()):
                if int(found[1]) != FORMAT:
                    message = f"this version of Periksa reads checklists of format {FORMAT} only"
                    raise error(message, _span(sheet, row, column, cell), "upgrade Periksa")
                return row, column
            if not stray and "|" in cell and KEY.fullmatch(cell):
                stray = _span(sheet, row, column, cell)
    if stray:
        raise error("this column of keys has lost its heading", stray, f"write `{KEY_HEADING}` above it")
    return None


class _Rows:
    def __init__(self, sheet: Sheet, top: int, keys: int) -> None:
        self._sheet, self._grid, self._top = sheet, sheet.grid(), top
        self._columns = {"key": keys} | {name: self._column(name) for name in (*ASKED, *FILLED)}

    def answers(self, problems: Problems) -> Iterator[Answer]:
        for row, cells in enumerate(self._grid):
            texts = {name: _text(cells[column]) for name, column in self._columns.items()}
            is_item = KEY.fullmatch(texts["key"]) or (row > self._top and not ANY_KEY_HEADING.fullmatch(texts["key"]))
            if is_item and (texts["answer"] or texts["remark"]):
                with problems.caught():
                    yield self._answer(row, texts)

    def _column(self, name: str) -> int:
        headings = [language(code)(f"checklist.column.{name}") for code in LANGUAGES]
        found = [at for at, cell in enumerate(self._grid[self._top]) if folded(_text(cell)) in map(folded, headings)]
        if len(found) > 1:
            span = _span(self._sheet, self._top, found[1], self._grid[self._top][found[1]])
            raise error("two columns have this heading", span, "rename the one that was added")
        if not found:
            span = _span(self._sheet, self._top, 0, "")
            raise error(f"this row has no heading `{headings[0]}` or `{headings[1]}`", span, "put the heading back")
        return found[0]

    def _answer(self, row: int, texts: dict[str, str]) -> Answer:
        def fault(message: str, column: str, help: str) -> InputError:
            return error(message, _span(self._sheet, row, self._columns[column], texts[column]), help)

        if not texts["key"]:
            raise fault("this row has an answer but no key", "key", f"{_MEND}; keep items of your own on another sheet")
        if not (key := parsed_key(texts["key"])):
            raise fault("this key is damaged", "key", _MEND)
        wording = Wording(*(texts[name] for name in ASKED))
        if key_text(key, wording) != texts["key"]:
            message = "this key does not belong to the member and the requirement in its row"
            raise fault(message, "key", f"{_MEND}; when you sort, sort all the columns together")
        if texts["answer"] and folded(texts["answer"]) not in _TICKS:
            help = "write yes, no or not applicable (ya, tidak, tidak berlaku), and put the rest in the remark"
            raise fault(f"{quoted(texts['answer'])} is not an answer", "answer", help)
        tick, span = _TICKS.get(folded(texts["answer"])), _span(self._sheet, row, self._columns["answer"], "")
        return Answer(key, wording, tick, texts["name"], texts["date"], texts["remark"], span)


def _text(cell: CellValue) -> str:
    return cell.date().isoformat() if isinstance(cell, datetime.datetime) else cell_text(cell)


def _span(sheet: Sheet, row: int, column: int, cell: CellValue) -> Span:
    text = cell_text(cell)
    return Span.at(sheet.place(row, column), text)

"""Writes the checklist as the workbook that a reviewer fills in."""

import datetime
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from periksa.audits.answers.answer import Answer, Tick, Wording
from periksa.checklists.items import Checklist
from periksa.checklists.saved_format import ASKED, FILLED, KEY_HEADING, key_text
from periksa.report.i18n import Language
from periksa.report.maths.plain import plain
from periksa.report.output.spreadsheet import SheetColumn, SheetValue, Spreadsheet, Styled, spreadsheet
from periksa.report.views import answer_text

_LOOKS = {
    "number": (8, ""),
    "member": (14, "wrap"),
    "clause": (15, "wrap"),
    "requirement": (42, "wrap"),
    "result": (11, "wrap"),
    "ratio": (8, "ratio"),
    "figures": (28, "wrap"),
    "answer": (13, "open typed"),
    "name": (16, "open typed wrap"),
    "date": (11, "open date"),
    "remark": (32, "open typed wrap"),
    "earlier": (32, "wrap"),
    "standing": (32, "wrap"),
    "formula": (75, "wrap"),
    "data": (50, "wrap"),
    "section": (18, "wrap"),
    "evidence": (20, "wrap muted"),
}


def write_workbook(checklist: Checklist, say: Language, templates: Path | None) -> bytes:
    """Returns the workbook, with a key at the end of each row by which its answer is read back."""
    return spreadsheet(partial(_fill, checklist, templates), say, checklist.stamp)


def _fill(checklist: Checklist, templates: Path | None, book: Spreadsheet) -> None:
    say = book.say
    page = book.page("about", (26, 55, 60))
    page.head(say("checklist.title"), checklist.title, templates)
    for line in checklist.scope:
        page.line(line)
    for key in ("meaning", "workbook_blank" if checklist.is_blank else "workbook"):
        page.line(say(f"checklist.{key}"))
    page.gap()
    for name, value in checklist.particulars:
        page.line(f"{name}: {value}", "muted")
    page.line(say("disclaimer"), "muted")
    for listing in checklist.basis:
        page.listing(listing)

    if checklist.is_blank:
        keys = ["number", "section", "clause", "requirement", "formula", "data", "member", *FILLED, "evidence"]
    else:
        keys = ["number", "member", "clause", "requirement", "result", "ratio", "figures", *FILLED]
        keys += [*(["earlier"] if checklist.others else []), "formula", "data", "section", "evidence"]
    rows = ([row[key] for key in (*keys, "key")] for row in _rows(checklist, say))
    book.table("checklist", _columns(keys, say), rows, frozen=2)

    others = (_other(answer, say) for answer in checklist.others)
    book.table("others", _columns([*ASKED, *FILLED, "standing"], say), others)
    data = ([section.title, *each] for section in checklist.sections for each in section.data.items())
    headings = say("checklist.column.section"), say("column.input"), say("column.meaning")
    book.table("data", list(map(SheetColumn, headings, (20, 26, 90))), data)


def _columns(keys: list[str], say: Language) -> list[SheetColumn]:
    choices = {"answer": [say(f"answer.{tick}") for tick in Tick]}
    columns = (SheetColumn(say(f"checklist.column.{key}"), *_LOOKS[key], choices.get(key, ())) for key in keys)
    return [*columns, SheetColumn(KEY_HEADING, 14, "muted clipped")]


def _rows(checklist: Checklist, say: Language) -> Iterator[dict[str, SheetValue]]:
    for section in checklist.sections:
        for item in section.items:
            about: dict[str, SheetValue] = {
                "section": section.title,
                "clause": item.clause,
                "requirement": item.title,
                "formula": "\n".join(map(plain, (*item.formulas, *item.definitions))),
                "data": item.data,
                "evidence": say(f"evidence.{item.rule.declared.evidence_level}"),
            }
            for line in item.lines:
                yield about | {
                    "number": line.number,
                    "member": line.member,
                    "result": Styled(say(f"verdict.{line.verdict}"), str(line.verdict)) if line.verdict else "",
                    "ratio": line.ratio,
                    "figures": line.figures,
                    **dict(zip(FILLED, _filled(line.answer, say), strict=True)),
                    "earlier": "\n".join(answer_text.in_brief(each, say) for each in line.earlier),
                    "key": key_text(line.key, Wording(line.member, item.clause, item.title)),
                }


def _other(answer: Answer, say: Language) -> list[SheetValue]:
    effect = answer_text.effect_text(answer, say) if answer.stale else ""
    return [*answer.wording, *_filled(answer, say), effect, key_text(answer.key, answer.wording)]


def _filled(answer: Answer | None, say: Language) -> list[SheetValue]:
    if not answer:
        return [None] * len(FILLED)
    return [say(f"answer.{answer.tick}") if answer.tick else "", answer.name, _dated(answer.date), answer.remark]


def _dated(text: str) -> str | datetime.date:
    try:
        date = datetime.date.fromisoformat(text)
    except ValueError:  # a reviewer may write a date in any way
        return text
    return date if date.isoformat() == text and date.year > 1900 else text

"""Arranges the items of a checklist, in the order of a review."""

import tomllib
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from typing import NamedTuple

from periksa.audits.answers.answer import Answer, ItemKey
from periksa.audits.findings import input_name
from periksa.audits.verdicts import Verdict
from periksa.common.shipped import shipped
from periksa.engine.columns import Cause, Reason
from periksa.language.statements import Role
from periksa.report.citations import full_citation
from periksa.report.i18n import Language
from periksa.report.maths.boxes import Box
from periksa.report.views.clause_matrix import in_order
from periksa.report.views.rule_catalogue import formulas
from periksa.report.views.summary_tables import Listing
from periksa.rulebook.book import Book
from periksa.rulebook.kinds import Kind
from periksa.rulebook.records import RECORDS
from periksa.rulebook.symbols import Rule, Symbol
from periksa.rulebook.types import GROUP, Record


@dataclass
class ChecklistLine:
    """One thing to tick: a rule, for one member or one type."""

    key: ItemKey
    member: str = ""
    verdict: Verdict | None = None  # None where nothing was computed
    ratio: float | None = None
    figures: str = ""
    number: str = ""
    answer: Answer | None = None  # carried over, and still current
    earlier: list[Answer] = field(default_factory=list)  # carried over, but stale or outweighed


class ChecklistItem(NamedTuple):
    """A rule as a checklist prints it, with its lines to tick."""

    number: str
    rule: Rule
    clause: str  # with its standard
    title: str
    formulas: list[Box]
    definitions: list[Box]  # of the quantities in them that the standard defines
    data: str
    lines: list[ChecklistLine]


class ChecklistSection(NamedTuple):
    """The items of one kind of element, or the documents."""

    number: int
    title: str
    items: list[ChecklistItem]
    data: dict[str, str]  # the inputs that its items name, with what each is


@dataclass
class Checklist:
    """All that a checklist's templates and its workbook show, in one language."""

    title: str
    editions: list[str]
    sections: list[ChecklistSection]
    particulars: list[tuple[str, str]]
    stamp: str
    basis: list[Listing]
    is_blank: bool
    scope: list[str] = field(default_factory=list)  # what the audit behind it covers, and its warnings
    others: list[Answer] = field(default_factory=list)  # carried over, but not as the answer to any line

    @property
    def lines(self) -> Iterator[ChecklistLine]:
        return (line for section in self.sections for item in section.items for line in item.lines)

    @property
    def counts(self) -> list[tuple[Verdict, int]]:
        verdicts = [line.verdict for line in self.lines]
        return [(verdict, verdicts.count(verdict)) for verdict in reversed(Verdict) if verdict in verdicts]


def sections(lines: Mapping[Rule, list[ChecklistLine]], book: Book, say: Language) -> list[ChecklistSection]:
    """Returns the numbered sections: the documents, then each kind of element."""
    grouped: dict[Kind | None, list[Rule]] = {None: [rule for rule in lines if rule.role is Role.DOCUMENT]}
    for rule in sorted((rule for rule in lines if rule.role is not Role.DOCUMENT), key=_review_order):
        grouped.setdefault(rule.kind.element, []).append(rule)
    found = []
    for number, kind in enumerate((kind for kind in grouped if grouped[kind]), 1):
        title = kind.declared.title(say.code) if kind else say("checklist.documents")
        section = ChecklistSection(number, title, [], {})
        for position, rule in enumerate(grouped[kind], 1):
            own, others = ({}, []) if _is_only_asked(rule, lines[rule]) else _data(rule, book, say)
            section.data.update(own)
            section.items.append(_item(f"{number}.{position}", rule, [*own, *others], lines[rule], book, say))
        found.append(section)
    return found


def _item(
    number: str, rule: Rule, data: Sequence[str], lines: list[ChecklistLine], book: Book, say: Language
) -> ChecklistItem:
    for position, line in enumerate(lines, 1):
        line.number = f"{number}.{position}" if len(lines) > 1 else number
    declared = rule.declared
    clause = full_citation(declared, rule.origin, say)
    title = declared.title(say.code) + (f" ({say('catalogue.advice')})" if rule.role is Role.ADVICE else "")
    if _is_only_asked(rule, lines):
        return ChecklistItem(number, rule, clause, title, [], [], "", lines)
    defined = [each for each in book.reads[rule] if _is_worth_defining(each) and each.kind.element is rule.kind.element]
    definitions = [box for symbol in defined for box in formulas(symbol, book, say)]
    return ChecklistItem(number, rule, clause, title, formulas(rule, book, say), definitions, ", ".join(data), lines)


def _is_only_asked(rule: Rule, lines: list[ChecklistLine]) -> bool:
    """Tells whether it is a manual item that is known to apply, whose condition and data would only mislead."""
    return not rule.shows and all(line.verdict == Verdict.MANUAL for line in lines)


def _is_worth_defining(symbol: Symbol) -> bool:
    is_printed = not isinstance(symbol.type, Record) or RECORDS[symbol.type.name].is_printed
    quantity = symbol.quantity
    return bool(quantity and quantity.clause and not quantity.is_table and not symbol.input and is_printed)


def _data(rule: Rule, book: Book, say: Language) -> tuple[dict[str, str], list[str]]:
    """Returns the inputs of its own element behind a rule, with their titles; and the other elements that it reads."""
    own: dict[str, str] = {}
    others: dict[str, None] = {}
    seen: set[Symbol] = set()
    pending = list(book.reads[rule])
    for symbol in pending:
        if symbol in seen or symbol.link or symbol.is_combination or symbol.kind.combined_into:
            continue
        seen.add(symbol)
        if (element := symbol.kind.element) is not rule.kind.element:
            others[say("checklist.data_of", kind=element.declared.title(say.code).lower())] = None
        elif not (symbol.input and symbol.takes_given_value):
            pending += book.reads.get(symbol, ())
        elif symbol.type != GROUP and not symbol.is_derived:
            own[input_name(Cause(Reason.MISSING, symbol))] = symbol.input.title(say.code)
    return dict(sorted(own.items(), key=lambda each: each[0].casefold())), list(others)


def _review_order(rule: Rule) -> tuple[object, ...]:
    def rank(name: str, key: str) -> int:
        return [*_order()[key], name].index(name)

    kind, topic = rule.kind.element.name, rule.id.partition(".")[0]
    clause = in_order(rule.declared.clause or "")
    return rank(kind, "elements"), kind, rule.role is Role.ADVICE, rank(topic, "first"), rule.origin.standard, clause


@cache
def _order() -> dict[str, list[str]]:
    return tomllib.loads((shipped("reports") / "checklist.toml").read_text(encoding="utf-8"))

"""Sets the sections that an edition's ledger lists against the clauses that its rules cite."""

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from periksa.common.diagnostics import Problems
from periksa.language import statements as st
from periksa.language.expressions import Name
from periksa.language.statements import Role
from periksa.rulebook.book import Book

WAYS = ("computed", "manual", "uncovered")
# T9.3.1.1 is a table in 9.3, but T12 is only the twelfth table.
_NUMBER = re.compile(r"(?:T(?=\d+\.))?(\d+)(\.\d+)?")


class Citation(NamedTuple):
    section: str  # to the second level; a whole chapter has no dot
    way: str
    statement: st.Statement


def citations(book: Book) -> list[Citation]:
    """Returns each section that the book's edition cites, and how it is dealt with there."""
    rules = (rule.declared for rule in book.rules if rule.is_audited and not rule.origin.overlay)
    quantities = (each.quantity for each in book.quantities if each.quantity and not each.origin.overlay)
    statements: list[st.Statement] = [*rules, *quantities, *_own_gaps(book)]
    return [
        Citation(number[1] + (number[2] or ""), _way(statement), statement)
        for statement in dict.fromkeys(statements)
        for clause in (statement.clause or "").split(",")
        if (number := _NUMBER.match(clause.strip()))
    ]


def ways_of(section: str, cited: Iterable[Citation]) -> list[str]:
    """Returns the ways in which a section is dealt with. Only `uncovered` may speak for a whole chapter."""
    chapter = section.partition(".")[0]
    found = {
        each.way
        for each in cited
        if section in (each.section, each.section.partition(".")[0]) or each[:2] == (chapter, "uncovered")
    }
    return [way for way in WAYS if way in found]


def lint_ledger(book: Book, problems: Problems) -> None:
    """Reports the sections that nothing accounts for, and the cited ones that the ledger lacks."""
    if not book.ledger:
        return
    cited, listed = citations(book), dict[str, Name]()
    for chapter in book.ledger:
        for section in _all_sections(chapter):
            if (first := listed.setdefault(section.text, section)) is not section:
                problems.add(f"section {section.text} is listed twice", section.span, "keep one", ("here", first.span))
            if section.text.partition(".")[0] != chapter.name.text or section.text.count(".") > 1:
                help = f"list sections to the second level, as in {chapter.name.text}.2"
                problems.add(f"{section.text} is not a section of chapter {chapter.name.text}", section.span, help)
        for section in (*chapter.sections, *(target for _, targets in chapter.refers for target in targets)):
            if not ways_of(section.text, cited):
                help = "cite it in a rule or an `uncovered` line, or list it as `informative`"
                problems.add(f"section {section.text} is neither computed, manual nor uncovered", section.span, help)
    for gap in _own_gaps(book):
        if not gap.condition:
            problems.add(f"uncovered clause {gap.clause} does not say when it applies", gap.name.span, "add `when ...`")
    _lint_cited(book, cited, listed, problems)


def _lint_cited(book: Book, cited: list[Citation], listed: dict[str, Name], problems: Problems) -> None:
    informative = {section.text for chapter in book.ledger for section in chapter.informative}
    chapters = {chapter.name.text for chapter in book.ledger}
    for section, way, statement in cited:
        if section not in listed and section not in chapters and section.partition(".")[0] not in listed:
            help = "check the clause, or add the section to its `chapter`"
            problems.add(f"section {section} is cited, but the ledger does not list it", statement.name.span, help)
        elif section in informative and (way != "computed" or isinstance(statement, st.Rule)):
            related = ("cited here", statement.name.span)
            message = f"section {section} is listed as informative, but a requirement cites it"
            problems.add(message, listed[section].span, "move it to `sections`", related)


def _own_gaps(book: Book) -> list[st.Uncovered]:
    return [gap for owner, gap in book.uncovered if owner == book.editions[0].name.text]


def _all_sections(chapter: st.Chapter) -> Iterator[Name]:
    yield from (*chapter.sections, *chapter.informative)
    yield from (section for section, _ in chapter.refers)


def _way(statement: st.Statement) -> str:
    if isinstance(statement, st.Uncovered):
        return "uncovered"
    return "manual" if isinstance(statement, st.Rule) and statement.role is Role.MANUAL else "computed"

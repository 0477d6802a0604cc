"""Lists which clauses of an edition are computed, which are left to a person, and which are not covered."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from periksa.language import statements as st
from periksa.language.statements import PRACTICE
from periksa.report.i18n import Language
from periksa.report.output.templates import fill
from periksa.report.views.clause_matrix import in_order
from periksa.rulebook.book import Book
from periksa.ruletools.ledger import WAYS, citations, way_of, ways_of

LEDGER_COLUMNS = (*WAYS, "refers", "informative")


class Coverage(NamedTuple):
    """One edition, as the template of the page reads it."""

    edition: st.Edition
    clauses: dict[str, list[list[str]]]  # rows of clause, subjects and evidence, under each way of treating them
    evidence: list[int]  # how many rules rest on each level of it
    ledger: list[list[str]]  # a row for each chapter: its title, and its sections under each of `LEDGER_COLUMNS`


def write_coverage(books: Iterable[Book], say: Language) -> str:
    """Returns the page of coverage, in Markdown, with a part for the first edition of each book."""
    editions = [_coverage(book, say) for book in books]
    return fill("md/coverage.md", say, editions=editions, levels=st.EVIDENCE, ledger_columns=LEDGER_COLUMNS)


def _coverage(book: Book, say: Language) -> Coverage:
    declarations = (
        *(rule.declared for rule in book.rules if rule.is_audited),
        *(symbol.quantity for symbol in book.quantities),
    )
    cited = {(each.name, each.clause): each for each in declarations if each and each.clause}.values()
    groups: dict[str, list[st.Statement]] = {way: [] for way in (*WAYS, PRACTICE)}
    for declared in cited:
        groups[PRACTICE if declared.clause == PRACTICE else way_of(declared)].append(declared)
    groups["uncovered"] += (gap for _, gap in book.uncovered)
    levels = Counter(declared.evidence_level for declared in cited)
    clauses = {way: _rows(statements, say) for way, statements in groups.items()}
    return Coverage(book.editions[0], clauses, [levels[level] for level in st.EVIDENCE], _ledger(book, say))


def _ledger(book: Book, say: Language) -> list[list[str]]:
    cited = citations(book)
    rows = []
    for chapter in book.ledger:
        numbers = [section.text for section in chapter.sections]
        columns = [[number for number in numbers if way in ways_of(number, cited)] for way in WAYS]
        columns += [[section.text for section, _ in chapter.refers], [each.text for each in chapter.informative]]
        rows.append([f"{chapter.name.text} {chapter.title(say.code)}", *map(", ".join, columns)])
    return rows


def _rows(statements: list[st.Statement], say: Language) -> list[list[str]]:
    """Returns a row for each clause. Where it has checks, their titles say more than those of its quantities."""
    by_clause: dict[tuple[str, str], list[st.Statement]] = defaultdict(list)
    for statement in statements:
        method = statement.title(say.code) if statement.clause == PRACTICE else ""  # each has a row of its own
        by_clause[statement.clause or "", method].append(statement)
    rows = []
    for (clause, _), group in sorted(by_clause.items(), key=lambda item: in_order(item[0][0])):
        named = [each for each in group if isinstance(each, st.Rule)] or group
        levels = {each.evidence_level for each in group if isinstance(each, st.Declaration)}
        evidence = ", ".join(say(f"coverage.level.{level}") for level in st.EVIDENCE if level in levels)
        rows.append([clause, "; ".join(dict.fromkeys(each.title(say.code) for each in named)), evidence])
    return rows

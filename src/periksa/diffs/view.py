"""Words a comparison of two editions, ready to print in any format."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from itertools import zip_longest
from typing import NamedTuple

from periksa.diffs.compare import EditionComparison
from periksa.diffs.impact import EFFECTS, DesignImpact, FindingChange, FindingState
from periksa.diffs.rule_changes import DiffSubject, RuleChange, Status, clause_of
from periksa.language.statements import Combination, Quantity, Role
from periksa.report.i18n import Language, digits_to_tell_apart
from periksa.report.maths.boxes import Box, Row, Text
from periksa.report.maths.plain import plain
from periksa.report.maths.typesetter import letter
from periksa.report.views.clause_matrix import in_order
from periksa.report.views.rule_catalogue import formulas
from periksa.rulebook.book import Book
from periksa.rulebook.symbols import Rule, Symbol

_WIDEST_TABLE = 90  # the rows of a wider one wrap, and their padding would then only scatter them
_MOST_NAMED = 20
_AXIS = re.compile(r"by\s+(.*?)(?:\s+interpolated\s*,\s*ends\s+(held|refused))?")
_WORD = re.compile(r"[A-Za-z][\w.]*")


class DiffLine(NamedTuple):
    box: Box
    differs: bool  # the other side has no such line
    is_row: bool  # of a table, whose spaces line its cells up


class DiffTable(NamedTuple):
    key: str
    heading: str
    columns: list[str]
    rows: list[list[str]]


class DiffView:
    """A comparison in one language, as its templates see it."""

    def __init__(self, comparison: EditionComparison, say: Language) -> None:
        self.old, self.new = comparison.old, comparison.new
        self.ranking = comparison.ranking
        self.say = say
        self._diff = diff = comparison.diff
        self.changes = sorted(diff.changes(), key=lambda each: in_order(clause_of(each.subject) or "~"))
        self.changes.sort(key=lambda change: list(Status).index(change.status))
        self.counts = Counter(change.status for change in self.changes)
        self.drafts = Counter(edition for book in (diff.old, diff.new) for edition, _ in book.history.unreviewed)

    @property
    def title(self) -> str:
        return self.say("diff.title", old=self.old.name, new=self.new.name)

    @property
    def remarks(self) -> list[str]:
        say = self.say
        counted = ", ".join(say(f"diff.count.{status}", count=count) for status, count in self.counts.items())
        drafts = (say("diff.draft", edition=edition, count=count) for edition, count in self.drafts.items())
        return [f"{counted}." if counted else say("diff.same"), *drafts]

    def having(self, status: str) -> list[RuleChange]:
        return [change for change in self.changes if change.status == status]

    def clauses(self, change: RuleChange) -> str:
        """Returns a change's clause, or both if it has moved."""
        cited = (self.say.clause(clause_of(side) or "–") for side in (change.old, change.new) if side)
        return " → ".join(dict.fromkeys(cited))

    def formulas(self, change: RuleChange) -> tuple[list[DiffLine], list[DiffLine]]:
        """Returns the old and the new lines of a change, each marked if the other side lacks it."""
        sides = [(change.old, self._diff.old), (change.new, self._diff.new)]
        shown = [self._formulas(subject, book) if subject else [] for subject, book in sides]
        scopes = [self._scope(subject) if subject else "" for subject, _ in sides]
        for boxes, scope, legend in zip(shown, scopes, self._legends(sides), strict=True):
            if scope and scopes[0] != scopes[1]:
                boxes.insert(0, Text(scope))
            boxes += legend
        old, new = ({_words(box) for box in boxes} for boxes in shown)
        return [_line(box, new) for box in shown[0]], [_line(box, old) for box in shown[1]]

    def links(self, change: RuleChange) -> Iterator[str]:
        """Yields what reaches a change and what it reaches.

        A long reach is only counted, as each check that it holds names the change in turn.
        """
        if change.through:
            yield self.say("diff.reads", names=", ".join(sorted(change.through)))
        if len(change.reaches) > _MOST_NAMED:
            yield self.say("diff.reaches_many", count=len(change.reaches))
        elif change.reaches:
            yield self.say("diff.reaches", names=", ".join(sorted(change.reaches)))

    def marked(self, lines: list[DiffLine], mark: str) -> list[str]:
        """Returns the lines as text, with `mark` before each that differs."""
        return [f"{mark if line.differs else ' '} {plain(line.box)}" for line in lines]

    def listed(self) -> Iterator[DiffTable]:
        """Yields a table for each status whose changes need no formula."""
        say = self.say
        for status in (Status.DROPPED, Status.AFFECTED, Status.RENUMBERED):
            changes = self.having(status)
            columns = [say("column.clause"), say("diff.rule"), say("column.subject")]
            rows = [[self.clauses(each), each.name, each.declared.title(say.code)] for each in changes]
            if status is Status.AFFECTED:
                columns.append(say("diff.cause"))
                for row, change in zip(rows, changes, strict=True):
                    row.append(", ".join(sorted(change.through)))
            if rows:
                yield DiffTable(status, say(f"diff.heading.{status}"), columns, rows)

    def ranked(self) -> DiffTable:
        """Returns the table of the designs, worst hit first."""
        say = self.say
        effects = [say(f"diff.column.{effect}") for effect in EFFECTS]
        rows = [
            [self.named(each), "{} → {}".format(*each.failures), *(str(each.effects[effect]) for effect in EFFECTS)]
            for each in self.ranking.audited
        ]
        return DiffTable(
            "ranking", say("diff.heading.ranking"), [say("diff.design"), say("diff.failures"), *effects], rows
        )

    def named(self, design: DesignImpact) -> str:
        return f"{design.path} ({design.project})" if design.project else str(design.path)

    def finding_tables(self, design: DesignImpact) -> Iterator[DiffTable]:
        """Yields a table of the design's findings for each effect that any has."""
        say = self.say
        changes = self.ranking.changes(design)
        columns = [say("column.element"), say("diff.rule"), say("diff.before"), say("diff.after"), say("diff.cause")]
        for effect in EFFECTS:
            if rows := _folded(self._row(change) for change in changes if change.effect == effect):
                yield DiffTable(effect, say(f"diff.heading.{effect}"), columns, rows)

    def _row(self, change: FindingChange) -> list[str]:
        say = self.say
        element = " ".join(filter(None, (say.element(change.element), change.where and say.place(change.where))))
        rule = f"{change.rule} ({say('catalogue.advice')})" if change.is_advice else change.rule
        return [
            element,
            rule,
            self._state(change.old, change.new),
            self._state(change.new, change.old),
            ", ".join(change.causes),
        ]

    def _state(self, state: FindingState | None, other: FindingState | None) -> str:
        if not state:
            return "–"
        verdict = self.say(f"verdict.{state.verdict}")
        if state.ratio is None:
            return f"{verdict}: {', '.join(state.missing)}" if state.missing else verdict
        ratio = self.say.ratio(state.ratio)
        if other and other.ratio is not None and ratio == self.say.ratio(other.ratio):
            ratio = self.say.number(state.ratio, digits_to_tell_apart(state.ratio, other.ratio))
        return f"{verdict} {ratio}"

    def _formulas(self, subject: DiffSubject, book: Book) -> list[Box]:
        if isinstance(subject, Symbol) and subject.quantity and subject.quantity.is_table:
            return [Text(line) for line in _table_as_written(subject.quantity, self.say)]
        boxes = formulas(subject, book, self.say)
        is_asked = isinstance(subject, Rule) and subject.role is Role.MANUAL
        return [Text(subject.declared.title(self.say.code)), *boxes] if is_asked and subject.declared else boxes

    def _legends(self, sides: list[tuple[DiffSubject | None, Book]]) -> Iterator[list[Box]]:
        """Yields for each side the names behind symbols that print alike, so that a change between them shows."""
        read = [[each for each in book.reads[subject] if each.declared] if subject else [] for subject, book in sides]
        names = defaultdict(set)
        for symbol in (*read[0], *read[1], *(subject for subject, _ in sides if isinstance(subject, Symbol))):
            names[plain(letter(symbol, self.say))].add(symbol.name)
        for symbols in read:
            unclear = {each.name: each for each in symbols if len(names[plain(letter(each, self.say))]) > 1}
            yield [Row((letter(each, self.say), Text(f": {each.name}"))) for each in unclear.values()]

    def _scope(self, subject: DiffSubject) -> str:
        say = self.say
        if isinstance(declared := subject.declared, Combination):
            uses = {"needs": declared.needs, "makes": (declared.makes,) if declared.makes else ()}
            spelt = {use: [name.text for name in names] for use, names in uses.items() if names}
            return " ".join(say(f"catalogue.{use}", names=names) for use, names in spelt.items())
        if not isinstance(subject, Rule):
            return ""
        places = [subject.within[0].places[at] for at in subject.within[1]] if subject.within else []
        kinds = say.kind(subject.kind.name) + (f" ({say.places(places)})" if places else "")
        return f"{say(f'catalogue.{subject.role}')}, {say('catalogue.kinds', kinds=kinds)}"


def _folded(rows: Iterable[list[str]]) -> list[list[str]]:
    """Joins rows that differ only in their element, as the members of one type mostly change alike."""
    elements: dict[tuple[str, ...], list[str]] = defaultdict(list)
    for element, *rest in rows:
        elements[tuple(rest)].append(element)
    return [[", ".join(names), *rest] for rest, names in elements.items()]


def _words(box: Box) -> str:
    return " ".join(plain(box).split())


def _line(box: Box, other_side: set[str]) -> DiffLine:
    return DiffLine(box, _words(box) not in other_side, isinstance(box, Text) and box.text.startswith("|"))


def _table_as_written(table: Quantity, say: Language) -> list[str]:
    """Returns the lines of a table as its file has them, in the reader's words. As branches it would fill pages."""
    uncommented = re.sub(r'"[^"\n]*"|#.*', "", table.name.span.to(table.formula.span).text)
    written = [line.strip() for line in re.findall(r"\bby\s.*|\|.*", uncommented)]
    axes = [_axis(line, say) for line in written if not line.startswith("|")]
    rows = [line for line in written if line.startswith("|")]
    translated = [_WORD.sub(lambda word: say.glossary.choice(word[0]), row) for row in rows]
    if translated != rows:
        rows = _aligned(translated)
    is_narrow = all(len(row) <= _WIDEST_TABLE for row in rows)
    return [*axes, *(rows if is_narrow else (" ".join(row.split()) for row in rows))]


def _axis(line: str, say: Language) -> str:
    found = _AXIS.fullmatch(line)
    assert found
    axis, ends = found.groups()
    return say(f"table.{ends or 'by'}", axis=_WORD.sub(lambda word: say.glossary.name(word[0]), axis))


def _aligned(rows: list[str]) -> list[str]:
    cells = [[cell.strip() for cell in row.split("|")] for row in rows]
    widths = [max(map(len, column)) for column in zip_longest(*cells, fillvalue="")]
    return [" | ".join(map(str.ljust, row, widths)).strip() for row in cells]

"""Runs the examples that are written inside the rules."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from periksa.audits.findings import Finding
from periksa.audits.verdicts import Verdict, judge
from periksa.common.arrays import Floats
from periksa.common.diagnostics import InputError, Problems, did_you_mean, error
from periksa.common.messages import Message, quoted
from periksa.common.numbers import Decimals, ValueFault
from periksa.design.header import read_header, top_level
from periksa.design.reader import design_from
from periksa.design.tables import Catalogue, Table, Tables
from periksa.design.values import ValueReader
from periksa.design.yaml.reading import read_yaml
from periksa.engine.combinations.add_rows import combine
from periksa.engine.combinations.factors import written_out
from periksa.engine.evaluator import Evaluator, evaluating
from periksa.engine.load_sums import sum_of
from periksa.engine.row_evaluator import RowFormulas
from periksa.language.expressions import Name, Number, Word
from periksa.language.statements import Example, Literal
from periksa.rulebook.book import Book
from periksa.rulebook.functions.arithmetic import TOLERANCE
from periksa.rulebook.kinds import Kind
from periksa.rulebook.symbols import BoundName, Rule, Symbol
from periksa.rulebook.types import FLAG, GROUP, NONE, Measure, Record, Reference, Words

_CASES = "cases"  # the pin that lists the load cases of a combination's example
_LOOSEST = 0.01  # `gives 1` does not excuse 1.4


class ExampleCase(NamedTuple):
    """An example, and the quantity or rule that it is tried on."""

    subject: Symbol | Rule
    example: Example


class ExampleResult(NamedTuple):
    """What came of running an example."""

    failure: InputError | None
    reached: frozenset[Symbol | Rule]  # its subject, and all that had to be computed for it
    superseded: bool = False  # by an edition that restates something which this example of its base computes


class _Found(NamedTuple):
    result: Message | str  # a value stands as a rule file would write it
    holds: bool


class PreparedExample(NamedTuple):
    """An example with its tables, the row that it is tried on, and the values that it pins."""

    subject: Symbol | Rule
    example: Example
    tables: Tables
    row: int
    pins: dict[Symbol, Floats]

    def evaluator(self, book: Book) -> Evaluator:
        """Returns an evaluator of its tables that holds its pins and has computed nothing yet."""
        return Evaluator(book, self.tables, pins=self.pins)

    def check(self, evaluator: Evaluator) -> None:
        """Computes its subject, and raises an error with the result if that is not what the example says."""
        subject = self.subject
        with evaluating():
            if isinstance(subject, Rule):
                found = self._verdict(subject, evaluator)
            elif subject.is_combination:
                found = self._sums(subject, evaluator)
            else:
                found = self._value(subject, evaluator)
        if not found.holds:
            name = subject.id if isinstance(subject, Rule) else subject.name
            raise error("examples.does_not_hold", self.example.span, name=name, result=found.result)

    def _verdict(self, rule: Rule, evaluator: Evaluator) -> _Found:
        outcome = judge(rule, evaluator)
        reported = self.tables.ancestor_of(rule.kind, self.row, rule.reported_kind)
        finding = Finding(outcome, int(np.argmax(outcome.rows == reported)), evaluator.book, self.tables)
        return self._found(finding.verdict, finding.missing)

    def _sums(self, combination: Symbol, evaluator: Evaluator) -> _Found:
        sums = written_out(combination, _cases(self.example, evaluator.book), evaluator, self.row)
        if not sums:
            return self._found(Verdict.NOT_APPLICABLE)
        wanted = self.example.outcome
        return _Found(sums, isinstance(wanted, Word) and wanted.text == sums)

    def _value(self, quantity: Symbol, evaluator: Evaluator) -> _Found:
        column = RowFormulas(evaluator, quantity.kind, self.row).pick(evaluator.column(quantity))
        gaps = {cause.reason.value: cause.symbol for cause, _ in column.causes if cause.reason.is_gap}
        if gaps:
            verdict = Verdict.ERROR if "error" in gaps else Verdict.MISSING
            return self._found(verdict, [str(gaps[str(verdict)])])
        value = column.values[0]
        if math.isnan(value):  # `= missing`, for which the input that it serves is blamed
            return self._found(Verdict.MISSING)
        return _Found(_described(value, quantity, self.tables), _gives(self.example, value, quantity, self.tables))

    def _found(self, verdict: Verdict, causes: Sequence[str] = ()) -> _Found:
        result = Message(f"examples.verdict.{verdict!s}")
        if causes:
            result = Message("examples.with_causes", verdict=result, names=list(causes))
        return _Found(result, str(verdict) == self.example.outcome)


def example_cases(book: Book) -> list[ExampleCase]:
    """Returns each example of a book once.

    One of a declaration for several kinds is tried on the first, or with a sample on the first that the sample has.
    """
    return [ExampleCase(subjects[0], example) for example, subjects in _subjects_of_examples(book).items()]


class Examples:
    """Runs the examples of one book, and reads each of its samples only once."""

    def __init__(self, book: Book) -> None:
        self._book = book
        self._tables: dict[str | Kind, Tables] = {}
        self._subjects = _subjects_of_examples(book)

    def run(self, case: ExampleCase) -> ExampleResult:
        """Returns whether an example holds, what it reaches, and whether a later edition has outdated it."""
        history = self._book.history
        written_in = history.layer(case.example.span)
        try:
            prepared = self.prepare(case)
        except InputError as fault:
            # An example of the base may pin a name that this edition has dropped, or no longer reads.
            return ExampleResult(fault, frozenset(), written_in < max(history.layers.values(), default=0))
        evaluator = prepared.evaluator(self._book)
        failure = None
        try:
            prepared.check(evaluator)
        except InputError as fault:
            failure = fault
        subject = prepared.subject
        summed = [symbol for symbol in evaluator.computed if sum_of(symbol, prepared.tables)]
        # Combinations are multiplied out and never evaluated, so the evaluator has no record of them.
        own = [subject] if isinstance(subject, Symbol) and subject.is_combination else []
        used = evaluator.derived | {symbol for symbol in self._book.behind(own + summed) if symbol.is_combination}
        changed_in = [*map(history.last_change, used), history.combination_dropped if summed else 0]
        return ExampleResult(failure, frozenset((subject, *used)), max(changed_in) > written_in)

    def prepare(self, case: ExampleCase) -> PreparedExample:
        """Returns an example ready to run, or raises the fault in its sample, its `at` or its pins."""
        example = case.example
        tables = self._sample(example.sample) if example.sample else self._blank(case.subject.kind.element)
        subject, row = self._located(case, tables)
        with evaluating():
            pins = self._pins(example, subject.kind, row, tables)
        return PreparedExample(subject, example, tables, row, pins)

    def _located(self, case: ExampleCase, tables: Tables) -> tuple[Symbol | Rule, int]:
        """Returns the first row that `at` names by its element, its places or its load case, with its subject."""
        example = case.example
        words = example.at.text.split(".") if example.at else []
        for subject in self._subjects[example] if example.sample else [case.subject]:
            kind = subject.kind
            for row in range(len(tables[kind])):
                labels = (tables.element_name(kind, row), *tables.places(kind, row), tables.case(kind, row))
                if all(word in labels for word in words) and _in_scope(subject, row, tables):
                    return subject, row
        raise error("examples.no_row", (example.at or example.sample or example).span, kind=str(case.subject.kind))

    def _pins(self, example: Example, kind: Kind, row: int, tables: Tables) -> dict[Symbol, Floats]:
        """Returns the pinned columns. A bare name pins all its rows; one behind a place or a reference pins one."""
        pins: dict[Symbol, Floats] = {}
        values = ValueReader(tables.catalogue, Decimals("."))
        values.elements = {
            each: {name: at for at, name in enumerate(tables[each].names)} for each in tables.kinds.elements
        }
        bound = [(self._bound(name, kind), name, literal) for name, literal in example.pins if name.text != _CASES]
        # Bare names go first, as they may be the references that the others follow.
        for path, name, literal in sorted(bound, key=lambda pin: bool(pin[0].hops)):
            symbol = path.symbol
            rows = slice(None)
            if path.hops:
                reached, at = RowFormulas(Evaluator(self._book, tables, pins=pins), kind, row).follow(path)[-1]
                if reached is not symbol:
                    raise error("examples.leads_nowhere", name.span, name=name.text)
                first = at.row_of(symbol.kind)
                rows = slice(first, first + 1)
            column = pins.setdefault(symbol, np.full(len(tables[symbol.kind]), np.nan))
            column[rows] = _pinned(literal, symbol, values)
        return pins

    def _bound(self, name: Name, kind: Kind) -> BoundName:
        """Returns what a pin names: a value that this kind can read, or one of the kind that stands before its dot."""
        names = self._book.names
        if path := names.find(name.text, kind):
            return path
        head, _, tail = name.text.partition(".")
        for other in (*kind.element.family(), *self._book.kinds):
            path = names.find(tail, other) if other.short == head else None
            if path and not path.hops:
                return path
        hint = did_you_mean(name.text, [symbol.name for symbol in names if symbol.kind in kind.visible])
        raise error("examples.unknown_pin", name.span, name=name.text, kind=str(kind), help=hint)

    def _blank(self, element: Kind) -> Tables:
        """Returns the tables of a design with one element of this kind, of which nothing is given."""
        if element not in self._tables:
            listed = {element: Table(np.zeros(1, np.intp), names=[element.short])}
            self._tables[element] = Tables(self._book.kinds, listed, Catalogue())
        return self._tables[element]

    def _sample(self, name: Name) -> Tables:
        if name.text not in self._book.samples:
            hint = did_you_mean(name.text, self._book.samples)
            raise error("examples.unknown_sample", name.span, name=name.text, help=hint)
        if name.text not in self._tables:
            problems = Problems()
            entries = top_level(read_yaml(self._book.samples[name.text].design, problems), problems)
            design = design_from(entries, read_header(entries, problems), self._book, problems)
            combine(design, problems)
            problems.raise_any()
            self._tables[name.text] = design.tables
        return self._tables[name.text]


def _subjects_of_examples(book: Book) -> dict[Example, list[Symbol | Rule]]:
    found: dict[Example, list[Symbol | Rule]] = {}
    subjects: list[Symbol | Rule] = [*book.quantities, *book.rules]
    for subject in subjects:
        for example in subject.declared.examples if subject.declared else ():
            found.setdefault(example, []).append(subject)
    return found


def _cases(example: Example, book: Book) -> list[str]:
    written = next((literal for name, literal in example.pins if name.text == _CASES), None)
    if written is None or isinstance(written, Number):
        raise error("examples.no_cases", example.span)
    names = [Name(written.span, word.strip()) for word in written.text.split(",")]
    return [book.kinds.cases.named(name)[0] for name in names]


def _in_scope(subject: Symbol | Rule, row: int, tables: Tables) -> bool:
    return not isinstance(subject, Rule) or bool(tables.in_places(subject, subject.kind)[row])


def _pinned(literal: Literal, symbol: Symbol, values: ValueReader) -> float:
    """Returns the number that stands for a written value in the column of `symbol`."""
    if isinstance(literal, Number):
        if symbol.type != Measure(literal.unit.dimension):
            raise error("examples.wrong_unit", literal.span, name=symbol.name, type=symbol.type)
        return literal.value
    if literal.text == "none" and (symbol.type == GROUP or isinstance(symbol.type, Record | Reference)):
        return NONE
    if symbol.type == GROUP and literal.text == "given":
        return 1
    try:
        return values.read(symbol, literal.text)
    except ValueFault as fault:
        raise fault.at(literal.span, subject=quoted(literal.text)) from None


def _gives(example: Example, value: float, symbol: Symbol, tables: Tables) -> bool:
    """Tells whether a value is the one that the example gives, within half a unit of its last digit."""
    wanted = example.outcome
    if isinstance(wanted, str):
        return False
    if not isinstance(wanted, Number):
        return wanted.text == _described(value, symbol, tables)
    expected = _pinned(wanted, symbol, ValueReader(tables.catalogue))
    half_digit = Decimals(".").read(wanted.digits).last_digit * wanted.unit.size / 2
    rounding = min(half_digit, _LOOSEST * abs(expected))
    noise = TOLERANCE * max(abs(expected), half_digit)
    return abs(value - expected) <= rounding + noise


def _described(value: float, symbol: Symbol, tables: Tables) -> str:
    """Returns a value as a rule file writes it."""
    if isinstance(symbol.type, Measure):
        return f"{value / symbol.unit.size:.6g} {symbol.unit.name}".strip()
    if isinstance(symbol.type, Words | Record) and value != NONE:
        return str(tables.catalogue[value])
    if symbol.type == FLAG:
        return "true" if value else "false"
    return "none"

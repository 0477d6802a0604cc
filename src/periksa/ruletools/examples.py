"""Runs the examples that are written inside the rules."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from periksa.audits.findings import Finding
from periksa.audits.verdicts import Verdict, judge
from periksa.common.arrays import Floats, Rows
from periksa.common.diagnostics import InputError, Problems, did_you_mean, error
from periksa.common.messages import quoted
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
from periksa.language.expressions import Name, Number
from periksa.language.statements import Example, Literal
from periksa.rulebook.book import Book
from periksa.rulebook.functions.arithmetic import TOLERANCE
from periksa.rulebook.kinds import Kind
from periksa.rulebook.symbols import BoundName, Rule, Symbol
from periksa.rulebook.types import FLAG, GROUP, NONE, Measure, Record, Reference, Words

_CASES = "cases"  # the pin that lists the load cases of a combination's example
_LOOSEST = 0.01  # `gives 1` does not excuse 1.4


class ExampleCase(NamedTuple):
    subject: Symbol | Rule
    example: Example


class Result(NamedTuple):
    failure: InputError | None
    reached: frozenset[Symbol | Rule]  # its subject, and all that had to be computed for it
    superseded: bool = False  # by an edition that restates something which this example of its base computes


class PreparedExample(NamedTuple):
    """An example made ready to run."""

    subject: Symbol | Rule
    example: Example
    tables: Tables
    row: int
    pins: dict[Symbol, Floats]

    def check(self, evaluator: Evaluator) -> None:
        subject, example, tables, row, _ = self
        if isinstance(subject, Rule):
            outcome = judge(subject, evaluator)
            reported = tables.ancestor_of(subject.kind, row, subject.reported_kind)
            finding = Finding(outcome, int(np.argmax(outcome.rows == reported)), evaluator.book, tables)
            found = str(finding.verdict) + (f" ({', '.join(finding.missing)})" if finding.missing else "")
            holds = str(finding.verdict) == example.outcome
        elif subject.is_combination:
            found = written_out(subject, _cases(example, evaluator.book), evaluator, row) or str(Verdict.NOT_APPLICABLE)
            holds = found == getattr(example.outcome, "text", example.outcome)
        else:
            column = RowFormulas(evaluator, subject.kind, row).pick(evaluator.column(subject))
            gaps = {cause.reason.value: cause.symbol for cause, _ in column.causes if cause.reason.is_gap}
            found, holds = (
                _described(column.values[0], subject, tables),
                _gives(example, column.values[0], subject, tables),
            )
            if gaps:
                gap = str(Verdict.ERROR) if "error" in gaps else str(Verdict.MISSING)
                found, holds = f"{gap} (`{gaps[gap]}`)", gap == example.outcome
            elif math.isnan(column.values[0]):  # `= missing`, for which the input that it serves is blamed
                found, holds = str(Verdict.MISSING), str(Verdict.MISSING) == example.outcome
        if not holds:
            name = subject.id if isinstance(subject, Rule) else subject.name
            raise error(
                f"this example of `{name}` does not hold: the result is {found}", example.span, "work it by hand"
            )


def trials(book: Book) -> Iterator[ExampleCase]:
    """A declaration for several kinds is tried on the first, or with a sample on the first that the sample has."""
    return (ExampleCase(subjects[0], example) for example, subjects in _subjects_of_examples(book).items())


def _subjects_of_examples(book: Book) -> dict[Example, list[Symbol | Rule]]:
    found: dict[Example, list[Symbol | Rule]] = {}
    subjects: list[Symbol | Rule] = [*book.quantities, *book.rules]
    for subject in subjects:
        for example in subject.declared.examples if subject.declared else ():
            found.setdefault(example, []).append(subject)
    return found


class Examples:
    def __init__(self, book: Book) -> None:
        self._book = book
        self._tables: dict[str | Kind, Tables] = {}
        self._subjects = _subjects_of_examples(book)

    def run(self, trial: ExampleCase) -> Result:
        history, failure = self._book.history, None
        written = history.layer(trial.example.span)
        try:
            setting = self.setting(trial)
        except InputError as fault:
            # An example of the base may pin a name that this edition has dropped, or no longer reads.
            return Result(fault, frozenset(), written < max(history.layers.values(), default=0))
        evaluator = Evaluator(self._book, setting.tables, pins=setting.pins)
        try:
            with evaluating():
                setting.check(evaluator)
        except InputError as fault:
            failure = fault
        summed = [symbol for symbol in evaluator.computed if sum_of(symbol, setting.tables)]
        # Combinations are multiplied out and never evaluated, so the evaluator has no record of them.
        own = [setting.subject] if isinstance(setting.subject, Symbol) and setting.subject.is_combination else []
        used = evaluator.derived | {symbol for symbol in self._book.behind(own + summed) if symbol.is_combination}
        layers = [*map(history.last_change, used), history.combination_dropped if summed else 0]
        return Result(failure, frozenset((setting.subject, *used)), max(layers) > written)

    def setting(self, trial: ExampleCase) -> PreparedExample:
        subject, example = trial
        tables = self._sample(example.sample) if example.sample else self._blank(subject.kind.element)
        subject, rows = self._located(subject, example, tables)
        with evaluating():
            pins = self._pins(example, subject.kind, int(rows[0]), tables)
        return PreparedExample(subject, example, tables, int(rows[0]), pins)

    def _located(self, subject: Symbol | Rule, example: Example, tables: Tables) -> tuple[Symbol | Rule, Rows]:
        """The rows that `at` names: an element, places within it, or a load case."""
        words = example.at.text.split(".") if example.at else []
        for each in self._subjects[example] if example.sample else [subject]:
            kind, rows = each.kind, []
            for row in range(len(tables[kind])):
                labels = (tables.element_name(kind, row), *tables.places(kind, row), tables.case(kind, row))
                rows += [row] if all(word in labels for word in words) and _in_scope(each, row, tables) else []
            if rows:
                return each, np.array(rows)
        span = (example.at or example.sample or example).span
        raise error(f"there is no such `{subject.kind}` to try this example on", span, "check its `in` and its `at`")

    def _pins(self, example: Example, kind: Kind, row: int, tables: Tables) -> dict[Symbol, Floats]:
        """A bare name pins all its rows; one behind a place or a reference pins the row that it leads to."""
        pins: dict[Symbol, Floats] = {}
        values = ValueReader(tables.catalogue, Decimals("."))
        values.elements = {
            each: {name: at for at, name in enumerate(tables[each].names)} for each in tables.kinds.elements
        }
        paths = [(self._path(name, kind), name, literal) for name, literal in example.pins if name.text != _CASES]
        for path, name, literal in sorted(paths, key=lambda pin: bool(pin[0].hops)):
            symbol, rows = path.symbol, slice(None)
            if path.hops:
                reached, at = RowFormulas(Evaluator(self._book, tables, pins=pins), kind, row).follow(path)[-1]
                if reached is not symbol:
                    raise error(f"`{name.text}` leads nowhere", name.span, "try this example `in` a sample")
                rows = slice(at.row_of(symbol.kind), at.row_of(symbol.kind) + 1)
            pins.setdefault(symbol, np.full(len(tables[symbol.kind]), np.nan))[rows] = _value(literal, symbol, values)
        return pins

    def _path(self, name: Name, kind: Kind) -> BoundName:
        names, (head, _, tail) = self._book.names, name.text.partition(".")
        if path := names.find(name.text, kind):
            return path
        for other in (*kind.element.family(), *self._book.kinds):
            if other.short == head and (path := names.find(tail, other)) and not path.hops:
                return path
        known = [symbol.name for symbol in names if symbol.kind in kind.visible]
        raise error(f"no rule reads a `{name.text}` of `{kind}`", name.span, did_you_mean(name.text, known))

    def _blank(self, element: Kind) -> Tables:
        if element not in self._tables:
            listed = {element: Table(np.zeros(1, np.intp), names=[element.short])}
            self._tables[element] = Tables(self._book.kinds, listed, Catalogue())
        return self._tables[element]

    def _sample(self, name: Name) -> Tables:
        if name.text not in self._book.samples:
            raise error(f"there is no sample `{name.text}`", name.span, did_you_mean(name.text, self._book.samples))
        if name.text not in self._tables:
            problems = Problems()
            entries = top_level(read_yaml(self._book.samples[name.text].design, problems), problems)
            design = design_from(entries, read_header(entries, problems), self._book, problems)
            combine(design, problems)
            problems.raise_any()
            self._tables[name.text] = design.tables
        return self._tables[name.text]


def _cases(example: Example, book: Book) -> list[str]:
    written = next((literal for name, literal in example.pins if name.text == _CASES), None)
    if written is None or isinstance(written, Number):
        raise error("this example names no load cases", example.span, f'add `{_CASES} = "D, L"`')
    names = [Name(written.span, word.strip()) for word in written.text.split(",")]
    return [book.kinds.cases.named(name)[0] for name in names]


def _in_scope(subject: Symbol | Rule, row: int, tables: Tables) -> bool:
    return not isinstance(subject, Rule) or bool(tables.in_places(subject, subject.kind)[row])


def _value(literal: Literal, symbol: Symbol, values: ValueReader) -> float:
    if isinstance(literal, Number):
        if symbol.type != Measure(literal.unit.dimension):
            raise error(f"`{symbol.name}` is {symbol.type}", literal.span, "give this value the same unit")
        return literal.value
    if literal.text == "none" and (symbol.type == GROUP or isinstance(symbol.type, Record | Reference)):
        return NONE
    if symbol.type == GROUP and literal.text == "given":
        return 1
    try:
        return values.read(symbol, literal.text)
    except ValueFault as fault:
        raise error(f"{quoted(literal.text)} {fault.cause}", literal.span, fault.fix) from None


def _gives(example: Example, value: float, symbol: Symbol, tables: Tables) -> bool:
    wanted = example.outcome
    if isinstance(wanted, str) or math.isnan(value):
        return False
    if not isinstance(wanted, Number):
        return wanted.text == _described(value, symbol, tables)
    expected = _value(wanted, symbol, ValueReader(tables.catalogue))
    half_digit = Decimals(".").read(wanted.digits).last_digit * wanted.unit.size / 2
    return abs(value - expected) <= min(half_digit, _LOOSEST * abs(expected)) + TOLERANCE * max(
        abs(expected), half_digit
    )


def _described(value: float, symbol: Symbol, tables: Tables) -> str:
    if math.isnan(value) or isinstance(symbol.type, Measure):
        return f"{value / symbol.unit.size:.6g} {symbol.unit.name}".strip()
    if isinstance(symbol.type, Words | Record) and value != NONE:
        return str(tables.catalogue[value])
    return str(bool(value)).lower() if symbol.type == FLAG else "none"

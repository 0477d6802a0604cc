"""The small slips that someone could make in writing a rule: one constant, comparison, min, max or branch."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any, NamedTuple

from periksa.common.places import Span
from periksa.language.expressions import Call, Cases, Compare, Expr, Is, Logic, Number, Word
from periksa.rulebook.book import Book
from periksa.rulebook.symbols import Constant, Over, Rule, Symbol

_STEP = Decimal("0.1")
_REVERSED = {"<=": ">", "<": ">=", ">=": "<", ">": "<=", "==": "<"}
_AT_THE_LIMIT = {"<=": "<", "<": "<=", ">=": ">", ">": ">="}
_SWAPPED = {"min": "max", "max": "min", "true": "false", "false": "true"}


class Edit(NamedTuple):
    node: Expr | Rule
    attribute: str
    value: Any


class _Slip(NamedTuple):
    span: Span
    description: str
    edits: Sequence[Edit]
    probe: Sequence[Edit] = ()


@dataclass(eq=False)
class Mutant:
    """One slip in the text. It edits each tree that the text was bound into, as `for member` makes several."""

    span: Span
    description: str
    subjects: list[Symbol | Rule] = field(default_factory=list)
    edits: list[Edit] = field(default_factory=list)
    # Makes the value undefined just where two branches meet. If an example notices this and not the mutant,
    # the branches agree there, and no example could tell `<` from `<=`.
    probe: list[Edit] = field(default_factory=list)


def mutants(book: Book, subjects: Sequence[Symbol | Rule]) -> list[Mutant]:
    found: dict[tuple[Span, str], Mutant] = {}
    for subject in subjects:
        for slip in _rule_slips(subject) if isinstance(subject, Rule) else _quantity_slips(subject, book):
            mutant = found.setdefault(slip[:2], Mutant(*slip[:2]))
            mutant.subjects += [] if subject in mutant.subjects else [subject]
            mutant.edits += slip.edits
            mutant.probe += slip.probe
    return sorted(found.values(), key=lambda mutant: (mutant.span.source.name, mutant.span.start))


@contextmanager
def applied(edits: Sequence[Edit]) -> Iterator[None]:
    """Edits the book in place: a copy for each of thousands of mutants would cost more than running them."""
    originals = [edit._replace(value=getattr(edit.node, edit.attribute)) for edit in edits]
    try:
        for edit in edits:
            setattr(*edit)
        yield
    finally:
        for edit in originals:
            setattr(*edit)


def _rule_slips(rule: Rule) -> Iterator[_Slip]:
    for expression in rule.expressions():
        yield from _slips(expression)
    if when := rule.declared.when:
        where = rule.applies.terms[0] if rule.declared.scope.where and isinstance(rule.applies, Logic) else None
        yield _Slip(when.span, "this condition left out", [Edit(rule, "applies", where)])
    for at, requirement in enumerate(lines := rule.requirements):
        if len(lines) > 1:
            yield _Slip(requirement.holds.span, "this line left out", [Edit(rule, "requirements", _without(lines, at))])
        if requirement.when:
            always = (*lines[:at], requirement._replace(when=None), *lines[at + 1 :])
            yield _Slip(requirement.when.span, "this condition left out", [Edit(rule, "requirements", always)])


def _quantity_slips(symbol: Symbol, book: Book) -> Iterator[_Slip]:
    if symbol.quantity and (formula := book.definitions[symbol].formula):
        yield from _table_slips(formula) if symbol.quantity.is_table else _slips(formula)


def _table_slips(table: Expr) -> Iterator[_Slip]:
    """A table's comparisons and branches come from unfolding it. Only its cells and keys were written."""
    words = list(dict.fromkeys(node.text for node in table.walk() if isinstance(node, Word)))
    for node in table.walk():
        match node:
            case Number():
                yield from _constants(node)
            case Word() if len(words) > 1:
                yield _changed(node, "text", words[words.index(node.text) - 1])
            case Constant() if node.text in _SWAPPED:
                yield _changed(node, "text", _SWAPPED[node.text])
            case Is():
                yield from _fewer_words(node)
            case Call() | Over():
                yield from _extremes(node)


def _slips(expression: Expr) -> Iterator[_Slip]:
    for node in expression.walk():
        match node:
            case Number():
                yield from _constants(node)
            case Compare():
                yield _changed(node, "operator", _REVERSED[node.operator])
                if node.operator in _AT_THE_LIMIT:
                    yield _changed(node, "operator", _AT_THE_LIMIT[node.operator])._replace(
                        probe=_probe(node, expression)
                    )
            case Is():
                yield _Slip(node.span, "this test reversed", [Edit(node, "negated", not node.negated)])
                yield from _fewer_words(node)
            case Call() | Over():
                yield from _extremes(node)
            case Cases():
                yield from _branches(node)


def _changed(node: Expr, attribute: str, value: str) -> _Slip:
    return _Slip(node.span, f"`{getattr(node, attribute)}` changed to `{value}`", [Edit(node, attribute, value)])


def _constants(node: Number) -> Iterator[_Slip]:
    value = Decimal(node.digits)
    is_count = node.digits.isdecimal() and value < 10 and not node.unit.name
    step = 1 if is_count else value * _STEP
    for changed in (value + step, value - step) if value else (Decimal(1),):
        yield _changed(node, "digits", f"{changed.normalize():f}")


def _fewer_words(node: Is) -> Iterator[_Slip]:
    for at, word in enumerate(node.words if len(node.words) > 1 else ()):
        yield _Slip(word.span, f"`{word.text}` left out", [Edit(node, "words", _without(node.words, at))])


def _extremes(node: Call | Over) -> Iterator[_Slip]:
    if node.function not in ("min", "max"):
        return
    yield _changed(node, "function", _SWAPPED[node.function])
    if isinstance(node, Call):
        for at, argument in enumerate(node.arguments):
            rest = _without(node.arguments, at)
            edit = Edit(node, "arguments", (*rest, rest[0]))  # repeated, as the function takes at least two
            yield _Slip(argument.span, f"this term of `{node.function}` left out", [edit])


def _branches(node: Cases) -> Iterator[_Slip]:
    for at, value in enumerate(node.values):
        conditions = _without(node.conditions, min(at, len(node.conditions) - 1))
        edits = [Edit(node, "values", _without(node.values, at)), Edit(node, "conditions", conditions)]
        yield _Slip(value.span, "this branch left out", edits)


def _probe(comparison: Compare, formula: Expr) -> list[Edit]:
    if not isinstance(formula, Cases) or comparison not in formula.conditions:
        return []
    at, span = formula.conditions.index(comparison), comparison.span
    meet, values, conditions = (
        Compare(span, "==", comparison.left, comparison.right),
        formula.values,
        formula.conditions,
    )
    return [
        Edit(formula, "values", (*values[:at], Constant(span, "undefined"), *values[at:])),
        Edit(formula, "conditions", (*conditions[:at], meet, *conditions[at:])),
    ]


def _without(items: tuple[Any, ...], at: int) -> tuple[Any, ...]:
    return (*items[:at], *items[at + 1 :])

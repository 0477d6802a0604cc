"""Infers the type and dimension of each formula, so that mm is never compared with MPa."""

from periksa.common.diagnostics import InputError, did_you_mean, error
from periksa.common.messages import quoted
from periksa.common.places import Span
from periksa.common.units import PLAIN, Dimension, Unit, standard_unit
from periksa.language.expressions import Binary, Call, Cases, Compare, Expr, Is, Logic, Negative, Not, Number, Word
from periksa.rulebook.functions import AGGREGATES, ARITHMETIC, FUNCTION_NAMES, SECTION_FUNCTIONS
from periksa.rulebook.symbols import BoundName, Constant, Over
from periksa.rulebook.types import (
    CONSTANTS,
    FLAG,
    GROUP,
    NOTHING,
    UNDEFINED,
    Measure,
    Record,
    Reference,
    Type,
    Words,
)


class Typecheck:
    def __init__(self) -> None:
        self.units: dict[Expr, Unit | None] = {}  # of comparisons and reductions; None for a truth value

    def of(self, node: Expr) -> Type:
        match node:
            case Number():
                return Measure(node.unit.dimension)
            case Word():
                return Words((node.text,))
            case Constant():
                return CONSTANTS[node.text][0]
            case BoundName():
                return node.symbol.type
            case Negative():
                return Measure(self._dimension(node.operand))
            case Binary():
                return Measure(self._binary(node))
            case Compare():
                self.units[node] = shown_unit(node, self._same("compared with", node.left, node.right))
            case Is():
                self._is(node)
            case Not() | Logic():
                for term in node.children():
                    self.expect(term, FLAG)
            case Cases():
                for condition in node.conditions:
                    self.expect(condition, FLAG)
                return self._common(node.values)
            case Call():
                return self._call(node)
            case Over():
                return self._over(node)
        return FLAG

    def expect(self, node: Expr, wanted: Type, declared: Span | None = None) -> None:
        found = self.of(node)
        if not fits(found, wanted):
            related = [("declared here", declared)] if declared else _declarations(node)
            help = "compare it with something" if wanted == FLAG else "check the units of its numbers"
            raise error(f"{_shown(node)} is {found}, not {wanted}", node.span, help, *related)

    def _dimension(self, node: Expr) -> Dimension:
        found = self.of(node)
        if not isinstance(found, Measure):
            help = "read one of its fields, such as `.area`" if isinstance(found, Record) else "use a number here"
            raise error(f"{_shown(node)} is {found}, not a number", node.span, help, *_declarations(node))
        return found.dimension

    def _same(self, verb: str, first: Expr, *others: Expr) -> Dimension:
        dimension = self._dimension(first)
        for other in others:
            if (found := self._dimension(other)) != dimension:
                raise _mismatch(first, Measure(dimension), verb, other, Measure(found))
        return dimension

    def _binary(self, node: Binary) -> Dimension:
        if node.operator in "+-":
            return self._same("added to" if node.operator == "+" else "reduced by", node.left, node.right)
        left, right = self._dimension(node.left), self._dimension(node.right)
        if node.operator != "^":
            return left.times(right.power(1 if node.operator == "*" else -1))
        if right == PLAIN and (left == PLAIN or isinstance(node.right, Number)):
            return left.power(node.right.value) if isinstance(node.right, Number) else PLAIN
        help = "divide the base by its unit first, as in `(hn / 1 m) ^ x`"
        raise error("a value with a unit can only be raised to a written, plain number", node.span, help)

    def _is(self, node: Is) -> None:
        subject = self.of(node.subject)
        known: list[str] = ["none"] if subject == GROUP or isinstance(subject, Record | Reference) else []
        if isinstance(subject, Words):
            is_case = isinstance(node.subject, BoundName) and node.subject.symbol.is_load_case
            known = [*subject.words, "none"] if is_case else list(subject.words)
        elif isinstance(subject, Reference) and subject.kind.places:
            known = [*subject.kind.places, *subject.kind.subsets]
        if not known or not isinstance(node.subject, BoundName):
            help = "`is` follows the name of a choice; use `==` for numbers"
            raise error(f"{_shown(node.subject)} is {subject}, not a choice", node.subject.span, help)
        for word in node.words:
            if word.text not in known:
                help = did_you_mean(word.text, known, "it is one of")
                raise error(f"{_shown(node.subject)} is never `{word.text}`", word.span, help)

    def _common(self, values: tuple[Expr, ...]) -> Type:
        typed = [(value, found) for value in values if (found := self.of(value)) != UNDEFINED]
        if typed and all(isinstance(found, Words) for _, found in typed):
            return Words(tuple(dict.fromkeys(word for _, found in typed for word in getattr(found, "words", ()))))
        first, common = next((pair for pair in typed if pair[1] != NOTHING), (values[0], UNDEFINED))
        for value, found in typed:
            if not fits(found, common):
                raise _mismatch(first, common, "an alternative to", value, found)
        return common

    def _call(self, node: Call) -> Type:
        name, arguments = node.function, node.arguments
        if name in SECTION_FUNCTIONS:
            return self._section_call(node)
        if name not in FUNCTION_NAMES:
            help = did_you_mean(name, FUNCTION_NAMES) or f"use one of {', '.join(ARITHMETIC)}, or a section function"
            help = f"write `{name}(... over kind)`" if name in AGGREGATES else help
            raise error(f"`{name}` is not a function", node.span, help)
        several = name in ARITHMETIC and ARITHMETIC[name].several
        if (len(arguments) > 1) != several or any(node.labels):
            raise error(f"`{name}` takes {'two or more values' if several else 'one value'}, unnamed", node.span)
        if name == "given":
            self.of(arguments[0])
            return FLAG
        if ARITHMETIC[name].dimension == "plain":
            self.expect(arguments[0], Measure(PLAIN))
        dimension = self._same("compared with", *arguments)
        return Measure(dimension.power(0.5) if ARITHMETIC[name].dimension == "root" else dimension)

    def _section_call(self, node: Call) -> Type:
        parameters = SECTION_FUNCTIONS[node.function].parameters
        help = f"write `{node.function}({', '.join(parameters)})`"
        if len(node.arguments) != len(parameters):
            raise error(f"`{node.function}` takes {len(parameters)} values", node.span, help)
        for (name, wanted), label, argument in zip(parameters.items(), node.labels, node.arguments, strict=True):
            if label and label.text != name:
                raise error(f"`{name}` comes here, not `{label.text}`", label.span, help)
            self.expect(argument, wanted)
        return SECTION_FUNCTIONS[node.function].result

    def _over(self, node: Over) -> Type:
        if node.where:
            self.expect(node.where, FLAG)
        result: Type
        if node.function in ("any", "all", "count"):
            self.expect(node.term, FLAG)
            result = Measure(PLAIN) if node.function == "count" else FLAG
        else:
            result = self._common((node.term, node.fallback)) if node.fallback else Measure(self._dimension(node.term))
        if result != FLAG and not isinstance(result, Measure):
            raise error(f"`{node.function}` works on numbers and truth values, not on {result}", node.span)
        self.units[node] = shown_unit(node, result.dimension) if isinstance(result, Measure) else None
        return result


def fits(found: Type, wanted: Type) -> bool:
    if isinstance(found, Words) and isinstance(wanted, Words):
        return set(found.words) <= set(wanted.words)
    may_be_none = wanted == GROUP or isinstance(wanted, Record | Reference)
    return found in (wanted, UNDEFINED) or (found == NOTHING and may_be_none)


def shown_unit(node: Expr, dimension: Dimension) -> Unit:
    """The standard unit, unless the value is made of values per metre, as a slab's moment is."""
    pending = [node]
    while pending:
        match part := pending.pop(0):
            case BoundName() if part.symbol.unit.dimension == dimension != PLAIN and "/" in part.symbol.unit.name:
                return part.symbol.unit
            case Cases():
                pending += part.values
            case Call() if part.function not in ARITHMETIC:
                pass
            case Binary(operator="*" | "/"):
                factors = list(part.children())
                pending += factors if any(map(_is_plain, factors)) else []
            case _:
                pending += part.children()
    return standard_unit(dimension)


def _is_plain(node: Expr) -> bool:
    unit = node.symbol.unit if isinstance(node, BoundName) else node.unit if isinstance(node, Number) else None
    return unit is not None and unit.dimension == PLAIN


def _mismatch(first: Expr, first_type: Type, verb: str, other: Expr, other_type: Type) -> InputError:
    bare = next((node for node in (other, first) if isinstance(node, Number) and not node.unit.name), None)
    help = f"give {_shown(bare)} its unit" if bare else "make both the same; empirical roots read `sqrt(fc * 1 MPa)`"
    message = f"{_shown(first)} is {first_type} and cannot be {verb} {_shown(other)}, which is {other_type}"
    return error(message, other.span, help, *_declarations(first), *_declarations(other))


def _shown(node: Expr) -> str:
    return quoted(" ".join(node.span.text.split()))


def _declarations(node: Expr) -> list[tuple[str, Span]]:
    declared = isinstance(node, BoundName) and node.symbol.declared
    return [(f"`{declared.name.text}` is declared here", declared.name.span)] if declared else []

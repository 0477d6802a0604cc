"""Load combinations: formulas that are linear in the load cases, and the unfactored rows that they act on."""

import math
from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import replace
from itertools import combinations, islice, product
from typing import NamedTuple

from periksa.common.diagnostics import error
from periksa.common.places import Span
from periksa.common.units import find_unit
from periksa.language import statements as st
from periksa.language.expressions import Binary, Expr, Logic, Name, Negative, Number
from periksa.rulebook.kinds import CASE, Kind
from periksa.rulebook.load_cases import LoadCases
from periksa.rulebook.names import NameResolver
from periksa.rulebook.symbols import BoundName, CaseName, Definition, Origin, ScopedDeclaration, Symbol

# What the vocabulary calls the rows in which a designer's own list is set against the combinations.
LIST, LISTED = "combination", "listed"
LIST_TERM, REQUIRED, USED, PERMANENT = "combination.term", "required", "used", "permanent"
LEFT_OFF = "left_off"  # of an unfactored row: the combinations are also formed without it
_MOST_PARTS, _MOST_SUMS = 2000, 4096  # of one combination, when it is multiplied out


class Term(NamedTuple):
    """One load case, times its sign and each of its factors."""

    case: str
    factors: tuple[Expr, ...] = ()
    sign: int = 1


Terms = tuple[Term, ...]


class Expander(NamedTuple):
    """Multiplies combinations out, for the load cases that are `present`."""

    definitions: Mapping[Symbol, Definition]
    cases: LoadCases
    present: Collection[str]

    def sums(self, combination: Symbol) -> list[Terms]:
        """One for each choice among its `or`s that holds a case which it needs. Reversible cases have one sign."""
        needed, formula = self._needed(combination), self.definitions[combination].formula
        assert formula
        if next(islice(self._parts(formula), _MOST_PARTS, None), None):
            raise error(f"`{combination.name}` is too long with its effects written out", formula.span, "shorten it")
        sums = self._expanded(formula)
        if any(len({term.case for term in terms}) < len(terms) for terms in sums):
            raise error(f"`{combination.name}` adds a load case twice", formula.span, "add up its factors instead")
        return [terms for terms in sums if any(term.case in needed for term in terms)]

    def signed(self, combination: Symbol) -> Iterator[Terms]:
        """The sums, with each reversible case in both senses."""
        count = 0
        for terms in self.sums(combination):
            senses = [(1, -1) if self.cases.has(term.case, "reversible") else (1,) for term in terms]
            _check_count(count := count + math.prod(map(len, senses)), combination.span)
            yield from (tuple(map(_times, terms, signs)) for signs in product(*senses))

    def without(self, combination: Symbol, optional: Collection[str]) -> dict[Terms, list[tuple[str, ...]]]:
        """Returns the further sums that leaving optional cases off makes, each with the sets of cases that do so."""
        whole, needed = dict.fromkeys(self.signed(combination)), self._needed(combination)
        further: dict[Terms, list[tuple[str, ...]]] = {}
        for terms in whole:
            cases = [term.case for term in terms if term.case in optional]
            for off in (each for count in range(len(cases)) for each in combinations(cases, count + 1)):
                rest = tuple(term for term in terms if term.case not in off)
                if rest not in whole and any(term.case in needed for term in rest):
                    further.setdefault(rest, []).append(off)
        return further

    def _needed(self, combination: Symbol) -> set[str]:
        assert isinstance(combination.quantity, st.Combination)
        return {case for word in combination.quantity.needs for case in self.cases.named(word)} or set(self.present)

    def _parts(self, formula: Expr) -> Iterator[Expr]:
        for node in formula.walk():
            yield node
            if isinstance(node, BoundName) and node.symbol.is_combination:
                yield from self._parts(inner) if (inner := self.definitions[node.symbol].formula) else ()

    def _expanded(self, node: Expr) -> list[Terms]:
        match node:
            case CaseName():
                return [tuple(Term(case) for case in self.cases.under(node.text) if case in self.present)]
            case BoundName() if node.symbol.is_combination and (formula := self.definitions[node.symbol].formula):
                return self._expanded(formula)
            case Logic(operator="or"):
                return [terms for choice in node.terms for terms in self._expanded(choice) if terms] or [()]
            case Negative():
                return self._scaled(node.operand, -1)
            case Binary(operator="+" | "-"):
                right = self._scaled(node.right, -1 if node.operator == "-" else 1)
                left = self._expanded(node.left)
                _check_count(len(left) * len(right), node.span)
                return [first + second for first in left for second in right]
            case Binary(operator="*") if _holds_loads(node.left) != _holds_loads(node.right):
                loads, factor = (node.left, node.right) if _holds_loads(node.left) else (node.right, node.left)
                return self._scaled(loads, 1, factor)
        help = "a combination adds load cases, each times its factors, as in `1.2 * D + 0.5 * (Lr or R)`"
        raise error("this is not a load case times a factor", node.span, help)

    def _scaled(self, node: Expr, sign: int, *factors: Expr) -> list[Terms]:
        return [tuple(_times(term, sign, *factors) for term in terms) for terms in self._expanded(node)]


def _check_count(sums: int, span: Span) -> None:
    if sums > _MOST_SUMS:
        raise error(f"this makes more than {_MOST_SUMS} sums", span, "use fewer `or`s and reversible cases in it")


def _times(term: Term, sign: int, *factors: Expr) -> Term:
    return Term(term.case, (*factors, *term.factors), term.sign * sign)


def _holds_loads(node: Expr) -> bool:
    return any(
        isinstance(part, CaseName) or (isinstance(part, BoundName) and part.symbol.is_combination)
        for part in node.walk()
    )


def combinations_of(rows: Kind, names: NameResolver) -> list[Symbol]:
    """Those that make these rows. One with no `makes` makes an element's first, and is asked of a designer's list."""
    is_first = not rows.loads or rows.loads.combined_into[0] is rows
    return [
        symbol
        for symbol in names.of(rows.element if rows.loads else names.kinds.building).values()
        if isinstance(declared := symbol.quantity, st.Combination)
        and not declared.is_effect
        and (declared.makes.text == rows.short if declared.makes else is_first)
    ]


def components(rows: Kind, names: NameResolver) -> dict[Symbol, Symbol]:
    """Each input of combined rows that is a sum over load cases, with its unfactored twin."""
    loads = names.of(rows.loads) if rows.loads else {}
    return {symbol: loads[name] for name, symbol in names.of(rows).items() if name in loads and symbol.input}


def load_inputs(loads: Kind, entries: Iterable[ScopedDeclaration], cases: LoadCases) -> Iterator[ScopedDeclaration]:
    """The inputs of unfactored rows: a case, and each force or moment of the rows that they are combined into."""
    span, titles = loads.declared.name.span, loads.declared.titles
    case = st.Input(name=Name(span, CASE), type=Name(span, "word"), words=cases.spellings(), titles=titles)
    yield ScopedDeclaration(loads, None, case, Origin())
    inputs = {
        entry.declared.name.text: entry.declared
        for entry in entries
        if entry.kind is loads.combined_into[0] and isinstance(entry.declared, st.Input)
    }
    for declared in inputs.values():
        if declared.bounds and (unit := find_unit(declared.type.text)) and unit.dimension.force:
            most = max(declared.bounds, key=lambda bound: abs(bound.value))
            low, high = (replace(most, digits=sign + most.digits.lstrip("-")) for sign in ("-", ""))
            default = declared.default if isinstance(declared.default, Number) else None
            twin = replace(declared, symbol=None, titles=titles, bounds=(low, high), default=default)
            yield ScopedDeclaration(loads, None, twin, Origin())

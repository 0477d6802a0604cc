"""Turns a formula as written into one whose names point at their symbols, and whose reductions know their rows."""

from collections.abc import Sequence
from dataclasses import replace

from periksa.common.diagnostics import did_you_mean, error
from periksa.common.places import Span
from periksa.language import statements as st
from periksa.language.expressions import Aggregate, Call, Expr, Is, Logic, Name
from periksa.rulebook.functions import AGGREGATES, NEIGHBOURS
from periksa.rulebook.kinds import BUILDING, STATION, Kind, member_of
from periksa.rulebook.names import MOST_PARTS, NameResolver, check_nesting, same_place
from periksa.rulebook.symbols import BoundName, CaseName, Constant, Over, Relation, Symbol
from periksa.rulebook.types import CONSTANTS, Reference


class FormulaBinder:
    """Adds to `names` the symbols that are declared and the fields that formulas read. A finished book holds none."""

    def __init__(self, names: NameResolver) -> None:
        self._names, self._kinds = names, names.kinds

    def declare(self, kind: Kind, name: Name) -> Symbol:
        """Returns the symbol of this name, which an input and a quantity may share."""
        if name.text.count(".") >= MOST_PARTS:
            raise error("names.too_many_parts", name.span, most=MOST_PARTS)
        symbol = self._names.of(kind).setdefault(name.text, Symbol(kind, name.text, name.span))
        if symbol.link or name.text in CONSTANTS:
            raise error("names.taken", name.span, name=name.text, kind=kind.name)
        return symbol

    def path(self, name: Name, scope: Kind) -> BoundName:
        """Returns a name bound to its symbol. A field gets its symbol when it is first read."""
        hops, symbol, field = self._names.resolve(name, scope)
        if field:
            new = Symbol(symbol.kind, f"{symbol.name}.{field}", name.span, owner=symbol)
            symbol = self._names.fields.setdefault((symbol, field), new)
        return BoundName(name.span, name.text, hops, symbol)

    def bind(self, node: Expr, scope: Kind, depth: int = 0) -> Expr:
        """Returns a copy of the formula, bound for the rows of `scope`."""
        check_nesting(depth, node)
        if isinstance(node, CaseName):
            return node
        if isinstance(node, Name):
            return Constant(node.span, node.text) if node.text in CONSTANTS else self.path(node, scope)
        if isinstance(node, Aggregate):
            return self._aggregate(node, scope, depth + 1)
        if isinstance(node, Call) and node.function in NEIGHBOURS:
            return self._neighbour(node, scope, depth + 1)
        bound = node.mapped(lambda operand: self.bind(operand, scope, depth + 1))
        if isinstance(bound, Is) and isinstance(bound.subject, BoundName) and bound.subject.symbol.is_load_case:
            return self._with_like_cases(bound)
        return bound

    def with_cases(self, node: Expr, depth: int = 0) -> Expr:
        """Returns a combination's formula with each name of a load case marked as that case."""
        check_nesting(depth, node)
        if isinstance(node, Name) and node.text in self._kinds.cases.declared:
            return CaseName(node.span, node.text)
        return node.mapped(lambda operand: self.with_cases(operand, depth + 1))

    def _with_like_cases(self, test: Is) -> Is:
        """Returns the test with every case that its words stand for: `case is D` must not lose SDL."""
        words: list[Name] = []
        for word in test.words:
            cases = self._kinds.cases.under(word.text) or [word.text]
            words += [Name(word.span, case) for case in cases]
        return replace(test, words=tuple(words))

    def _aggregate(self, node: Aggregate, scope: Kind, depth: int) -> Over:
        if node.function not in AGGREGATES:
            hint = did_you_mean(node.function, AGGREGATES)
            raise error("names.not_an_aggregate", node.span, help=hint, function=node.function, known=AGGREGATES)
        over = node.over.text
        source = target = scope
        link = narrowed = None
        if over in (Relation.EARLIER, Relation.LATER):
            _check_ordered(scope, node.span)
            relation = Relation(over)
        elif over == STATION and scope.combined_into:
            relation = Relation.STATION
        elif not node.by and (member := member_of(scope.element, over)) and member[0].parent:
            relation = Relation.WITHIN
            source, narrowed = member
            target = next(kind for kind in scope.lineage if kind in source.lineage[1:])
        else:
            relation = Relation.LINK
            source, narrowed = self._one_kind(node.over)
            link = self._link_back(node, source, scope)
            assert isinstance(link.symbol.type, Reference)
            target = link.symbol.type.kind
        conditions = [self.bind(node.where, source, depth)] if node.where else []
        if narrowed:
            place = self.path(Name(node.span, source.short), source)
            conditions.insert(0, Is(node.over.span, place, (Name(node.span, narrowed),)))
        term = self.bind(node.term, source, depth)
        where = all_of(conditions, node.span)
        return Over(node.span, node.function, term, where, link, None, source, target, relation, over)

    def _one_kind(self, name: Name) -> tuple[Kind, str | None]:
        (kind, narrowed), *others = self._kinds.select(name)
        if others:
            raise error("names.several_kinds", name.span, name=name.text, example=kind.name)
        return kind, narrowed

    def _link_back(self, node: Aggregate, source: Kind, scope: Kind) -> BoundName:
        """Returns the path from a row that is reduced to the row that gets the result."""
        by = node.by or Name(node.over.span, BUILDING)
        link = self.path(by, source)
        if not isinstance(link.symbol.type, Reference) or link.symbol.type.kind not in scope.lineage:
            raise error(
                "names.no_way_back",
                by.span,
                name=by.text,
                kind=scope.name,
                source=source.name,
                element=scope.element.name,
            )
        same = same_place(link.symbol.type.kind, source)
        if same and same.target in scope.lineage:
            place = self._names.of(same.target)[same.target.short]
            return BoundName(by.span, by.text, (*link.hops, link.symbol, same), place)
        return link

    def _neighbour(self, node: Call, scope: Kind, depth: int) -> Over:
        if len(node.arguments) != 2:
            raise error("names.neighbour_takes_two", node.span, function=node.function)
        _check_ordered(scope, node.span)
        term, fallback = (self.bind(argument, scope, depth) for argument in node.arguments)
        return Over(node.span, node.function, term, None, None, fallback, scope, scope, Relation(node.function), "")


def all_of(conditions: Sequence[Expr], span: Span) -> Expr | None:
    """Returns the conditions joined by `and`, or None if there are none."""
    if len(conditions) > 1:
        return Logic(span, "and", tuple(conditions))
    return conditions[0] if conditions else None


def check_unbound(formula: Expr) -> None:
    """Holds a formula that the book keeps as it was written to the same depth as those that are bound."""
    pending = [(formula, 0)]
    while pending:
        node, depth = pending.pop()
        check_nesting(depth, node)
        pending += [(child, depth + 1) for child in node.children()]


def _check_ordered(scope: Kind, span: Span) -> None:
    rows = next(kind for kind in scope.lineage if not isinstance(kind.declared, st.Places))
    if not rows.is_ordered:
        raise error("names.not_ordered", span, kind=scope.name)

"""Resolves each name in a formula to the symbol that it reads."""

from collections.abc import Iterator
from dataclasses import replace

from periksa.common.diagnostics import InputError, did_you_mean, error
from periksa.common.places import Source, Span
from periksa.language import statements as st
from periksa.language.expressions import Aggregate, Call, Expr, Is, Logic, Name
from periksa.rulebook.functions import AGGREGATES, NEIGHBOURS
from periksa.rulebook.kinds import BUILDING, STATION, Kind, Kinds, member_of
from periksa.rulebook.namesakes import Namesakes
from periksa.rulebook.symbols import BoundName, CaseName, Constant, Link, Over, Relation, SamePlace, Symbol
from periksa.rulebook.types import CONSTANTS, Reference

MOST_NESTING = 60
_MOST_PARTS = 3  # of a declared name, between its dots
_IN_ORDER = ("earlier", "later")


class NameResolver:
    def __init__(self, kinds: Kinds, namesakes: Namesakes) -> None:
        self.kinds, self.namesakes = kinds, namesakes
        self._symbols: dict[Kind, dict[str, Symbol]] = {kind: {} for kind in kinds}
        self.fields: dict[tuple[Symbol, str], Symbol] = {}
        for kind in kinds:
            self._link(kind, kind.short, Link(Relation.ANCESTOR, kind))
            if kind.is_element:
                self._link(kind, BUILDING, Link(Relation.ANCESTOR, kinds.building))
            for position, place in enumerate(kind.places):
                self._link(kind.parent or kind, place, Link(Relation.PLACE, kind, position))
            if len(kind.places) > 1:
                self._link(kind, "opposite", Link(Relation.OPPOSITE, kind))

    def __iter__(self) -> Iterator[Symbol]:
        for symbols in self._symbols.values():
            yield from symbols.values()
        yield from self.fields.values()

    def of(self, kind: Kind) -> dict[str, Symbol]:
        return self._symbols[kind]

    def shipped(self, kind: Kind, name: str) -> Symbol | None:
        """Returns what the vocabulary calls so, even where a user's rules took that name first."""
        return self._symbols[kind].get(self.namesakes.meant(kind, name, kind.declared.name.span.source) or "")

    def declare(self, kind: Kind, name: Name) -> Symbol:
        if name.text.count(".") >= _MOST_PARTS:
            raise error(f"this name has more than {_MOST_PARTS} parts", name.span, "nest fewer groups")
        symbol = self._symbols[kind].setdefault(name.text, Symbol(kind, name.text, name.span))
        if symbol.link or name.text in CONSTANTS:
            raise error(f"`{name.text}` already has a meaning for `{kind}`", name.span, "choose another name")
        return symbol

    def field(self, owner: Symbol, name: str, span: Span) -> Symbol:
        return self.fields.setdefault((owner, name), Symbol(owner.kind, f"{owner.name}.{name}", span, owner=owner))

    def bind(self, node: Expr, scope: Kind, depth: int = 0) -> Expr:
        _check_nesting(depth, node)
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
            # `case is D` must not lose SDL.
            words = ((word, self.kinds.cases.under(word.text) or [word.text]) for word in bound.words)
            return replace(bound, words=tuple(Name(word.span, case) for word, cases in words for case in cases))
        return bound

    def with_cases(self, node: Expr, depth: int = 0) -> Expr:
        """In a combination, the name of a load case means that case."""
        _check_nesting(depth, node)
        if isinstance(node, Name) and node.text in self.kinds.cases.declared:
            return CaseName(node.span, node.text)
        return node.mapped(lambda operand: self.with_cases(operand, depth + 1))

    def path(self, name: Name, scope: Kind) -> BoundName:
        parts, hops, kind = name.text.split("."), list[Symbol | SamePlace](), scope
        _check_nesting(len(parts), name)
        while True:
            found = self._lookup(kind, parts, name.span.source)
            same = same_place(kind, scope) if hops else None
            if not found and same and (found := self._lookup(same.target, parts, name.span.source)):
                hops.append(same)
            if not found:
                raise error(f"`{parts[0]}` is not known for `{kind}`", name.span, self._hint(parts[0], kind, same))
            symbol, parts = found
            if parts and isinstance(symbol.type, Reference):
                hops.append(symbol)
                kind = symbol.type.kind
            else:
                symbol = self.field(symbol, ".".join(parts), name.span) if parts else symbol
                return BoundName(name.span, name.text, tuple(hops), symbol)

    def find(self, text: str, scope: Kind) -> BoundName | None:
        """The path for a name that comes from outside the rules. It leaves the book as it is."""
        known = dict(self.fields)
        try:
            path = self.path(Name(self._span_of_outsider(scope), text), scope)
        except InputError:
            return None
        if len(self.fields) == len(known):
            return path
        self.fields = known
        return None

    def _span_of_outsider(self, scope: Kind) -> Span:
        """A design knows the names that the user's own rules do."""
        own = next(iter(self.namesakes.sources), None)
        return Span(own, 0, 0) if own else scope.declared.name.span

    def _lookup(self, kind: Kind, parts: list[str], source: Source) -> tuple[Symbol, list[str]] | None:
        for visible in kind.visible:
            for length in range(min(len(parts), _MOST_PARTS), 0, -1):
                meant = self.namesakes.meant(visible, ".".join(parts[:length]), source)
                if meant and (symbol := self._symbols[visible].get(meant)):
                    return symbol, parts[length:]
        return None

    def _hint(self, word: str, kind: Kind, same: SamePlace | None) -> str:
        for other in (*kind.element.family(), *self.kinds.building.family()):
            if word in self._symbols[other]:
                if other.element is not kind.element:
                    return f"it belongs to the building: write `{BUILDING}.{word}`"
                if other.places:
                    return f"it belongs to each {other.short}: say which, as in `{other.places[0]}.{word}`"
                return f"it belongs to each {other.short}: reduce them, as in `max({word} over {other.short})`"
        visible = (same.target if same else kind).visible
        known = [name for each in visible for name in self._symbols[each]]
        return did_you_mean(word, known) or "declare it as an `input` or a `quantity`"

    def _link(self, kind: Kind, name: str, link: Link) -> None:
        span = link.target.declared.name.span
        self._symbols[kind][name] = Symbol(kind, name, span, link=link, type=Reference(link.target), label=name)

    def _aggregate(self, node: Aggregate, scope: Kind, depth: int) -> Over:
        if node.function not in AGGREGATES:
            help = did_you_mean(node.function, AGGREGATES, "use one of")
            raise error(f"`{node.function}` cannot be taken over rows", node.span, help)
        over, link, narrowed = node.over.text, None, None
        if over in _IN_ORDER:
            source, target, relation = _ordered(scope, node.span), scope, Relation(over)
        elif over == STATION and scope.combined_into:
            source, target, relation = scope, scope, Relation(over)
        elif not node.by and (member := member_of(scope.element, over)) and member[0].parent:
            source, narrowed = member
            target, relation = next(kind for kind in scope.lineage if kind in source.lineage[1:]), Relation.WITHIN
        else:
            source, narrowed = self._one_kind(node.over)
            link, relation = self._link_back(node, source, scope), Relation.LINK
            assert isinstance(link.symbol.type, Reference)
            target = link.symbol.type.kind
        conditions = [self.bind(node.where, source, depth)] if node.where else []
        if narrowed:
            conditions.insert(
                0, Is(node.over.span, self.path(Name(node.span, source.short), source), (Name(node.span, narrowed),))
            )
        where = Logic(node.span, "and", tuple(conditions)) if len(conditions) > 1 else next(iter(conditions), None)
        term = self.bind(node.term, source, depth)
        return Over(node.span, node.function, term, where, link, None, source, target, relation, over)

    def _one_kind(self, name: Name) -> tuple[Kind, str | None]:
        first, *others = self.kinds.select(name)
        if others:
            raise error(f"`{name.text}` stands for several kinds", name.span, f"name one, such as `{first[0]}`")
        return first

    def _link_back(self, node: Aggregate, source: Kind, scope: Kind) -> BoundName:
        by = node.by or Name(node.over.span, BUILDING)
        link = self.path(by, source)
        if not isinstance(link.symbol.type, Reference) or link.symbol.type.kind not in scope.lineage:
            help = f"after `by`, name the input of `{source}` that refers to a {scope.element}"
            raise error(f"`{by.text}` does not lead back to `{scope}`", by.span, help)
        same = same_place(link.symbol.type.kind, source)
        if same and same.target in scope.lineage:
            return BoundName(
                by.span, by.text, (*link.hops, link.symbol, same), self._symbols[same.target][same.target.short]
            )
        return link

    def _neighbour(self, node: Call, scope: Kind, depth: int) -> Over:
        if len(node.arguments) != 2:
            help = f"write `{node.function}(value, value to take where there is no {node.function} row)`"
            raise error(f"`{node.function}` takes two values", node.span, help)
        term, fallback = (self.bind(argument, _ordered(scope, node.span), depth) for argument in node.arguments)
        return Over(node.span, node.function, term, None, None, fallback, scope, scope, Relation(node.function), "")


def same_place(kind: Kind, scope: Kind) -> SamePlace | None:
    """The places of `kind` that match those in which `scope` lies."""
    matches = (
        SamePlace(child, own)
        for child in kind.children
        for own in scope.visible
        if child.places and (child.short, child.places) == (own.short, own.places)
    )
    return next(matches, None)


def _ordered(scope: Kind, span: Span) -> Kind:
    if not next(kind for kind in scope.lineage if not isinstance(kind.declared, st.Places)).is_ordered:
        raise error(f"the rows of `{scope}` have no order", span, "this works on storeys and other `ordered` kinds")
    return scope


def _check_nesting(depth: int, node: Expr) -> None:
    if depth > MOST_NESTING:
        help = "give parts of it names of their own"
        raise error(f"this formula is nested more than {MOST_NESTING} deep", node.span, help)

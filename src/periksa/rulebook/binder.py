"""Declares the names of a book, binds its formulas to them, and checks their types in the order of evaluation."""

from periksa.common.diagnostics import Problems, did_you_mean, error
from periksa.common.places import Span
from periksa.common.units import COMMON_UNITS, PLAIN, find_unit, standard_unit
from periksa.language import statements as st
from periksa.language.expressions import Expr, Logic, Name
from periksa.language.statements import Role
from periksa.rulebook.choices import Choice, bind_choice, bind_goal, check_choice, check_goal
from periksa.rulebook.combinations import LEFT_OFF, LIST_TERM, REQUIRED, Expander, combinations_of, components
from periksa.rulebook.graph import GraphNode, evaluation_order
from periksa.rulebook.inputs import check_group, check_suffixes, declare_type
from periksa.rulebook.kinds import Kind
from periksa.rulebook.names import NameResolver
from periksa.rulebook.records import RECORDS
from periksa.rulebook.symbols import Definition, Rule, ScopedDeclaration, Symbol, symbols_read
from periksa.rulebook.typecheck import Typecheck, shown_unit
from periksa.rulebook.types import COMBINATION, FLAG, UNDEFINED, Measure, Record, Reference, Words


class Binder:
    def __init__(self, names: NameResolver, problems: Problems, earlier: dict[str, Symbol]) -> None:
        self.names, self.problems, self.earlier = names, problems, earlier
        self.types = Typecheck()
        self.definitions: dict[Symbol, Definition] = {}
        self.rules: list[Rule] = []
        self._heights: dict[GraphNode, int] = {}
        self.choices: list[Choice] = []
        self.goals: dict[Kind, Rule] = {}
        self.gap_conditions: list[Rule] = []
        self.reads: dict[GraphNode, dict[Symbol, Span]] = {}

    def run(self, entries: list[ScopedDeclaration]) -> None:
        for stage in (self._declare, self._bind):
            for entry in entries:
                with self.problems.caught():
                    stage(entry)
                if self.problems.is_full:
                    self.problems.raise_any()
            if stage == self._declare:
                self.problems.raise_any()
        for field in self.names.fields.values():
            assert field.owner
            self.reads[field] = {field.owner: field.span}
            self._define_field_default(field, field.owner)
        self._record_sums()
        sound: set[GraphNode] = {symbol for symbol in self.names if symbol.link}
        for node in evaluation_order(self.reads, self._heights):
            # A fault is reported once, where it is, and not again by all that read it.
            if node in self.reads and sound.issuperset(self.reads[node]):
                with self.problems.caught():
                    self._check_rule(node) if isinstance(node, Rule) else self._check_symbol(node)
                    sound.add(node)
        self.problems.raise_any()
        for choice in self.choices:
            with self.problems.caught():
                self._check_rule(choice.rule)
                check_choice(choice, self.goals, self.types)
        for goal in self.goals.values():
            with self.problems.caught():
                check_goal(goal)
        self.problems.raise_any()

    def _declare(self, entry: ScopedDeclaration) -> None:
        declared = entry.declared
        if isinstance(declared, st.Rule):
            return
        symbol = self.names.declare(entry.kind, declared.name)
        symbol.label = declared.symbol or symbol.label or symbol.name
        if isinstance(declared, st.Input):
            symbol.input = declared
            declare_type(symbol, declared, self.names)
        elif isinstance(declared, st.Quantity):
            symbol.quantity, symbol.origin, symbol.span = declared, entry.origin, declared.name.span

    def _bind(self, entry: ScopedDeclaration) -> None:
        if isinstance(entry.declared, st.Rule):
            rule = self._bind_rule(entry, entry.declared)
            if isinstance(entry.declared, st.Choice):
                self.choices.append(bind_choice(rule, entry.declared, self.names))
            elif isinstance(entry.declared, st.Goal):
                bind_goal(rule, self.goals)
            else:
                (self.gap_conditions if rule.role is Role.UNCOVERED else self.rules).append(rule)
                self._record_reads(rule, [*rule.expressions(), *rule.shows])
            return
        symbol = self.names.of(entry.kind)[entry.declared.name.text]
        if symbol.input:
            check_group(symbol, symbol.input, self.names)
            check_suffixes(symbol, symbol.input, self.names)
        if entry.declared is symbol.declared:
            if symbol.quantity:
                formula = symbol.quantity.formula
                formula = self.names.with_cases(formula) if symbol.is_combination else formula
                written = Definition(formula=formula, assumed=symbol.quantity.assumed)
            else:
                written = Definition(default=symbol.input.default if symbol.input else None)
            self._define(symbol, Definition(*(part and self.names.bind(part, symbol.kind) for part in written)))

    def _define(self, symbol: Symbol, definition: Definition) -> None:
        self.definitions[symbol] = definition
        self._record_reads(symbol, [part for part in definition if part])

    def _define_field_default(self, field: Symbol, owner: Symbol) -> None:
        if default := owner.input and owner.input.field_defaults.get(field.field_name):
            if any(isinstance(node, Name) for node in default.walk()):
                self.problems.add("the default of a field is a written number", default.span, "write it like `2`")
            else:
                self._define(field, Definition(default=default))

    def _record_reads(self, node: GraphNode, expressions: list[Expr]) -> None:
        self._heights[node] = max((part.height() for part in expressions), default=0)
        self.reads.setdefault(node, {}).update(read for part in expressions for read in symbols_read(part))

    def _record_sums(self) -> None:
        """A component of combined rows reads its loads and its combinations."""
        for kind in self.names.kinds:
            sums = {symbol: [twin] for symbol, twin in components(kind, self.names).items()}
            sums |= {self.names.of(kind)[REQUIRED]: []} if kind.name == LIST_TERM else {}
            for symbol, twins in sums.items():
                left_off = [self.names.of(twin.kind).get(LEFT_OFF) for twin in twins]
                read = (*twins, *filter(None, left_off), *combinations_of(kind, self.names))
                self.reads.setdefault(symbol, {}).update({each: each.span for each in read})

    def _bind_rule(self, entry: ScopedDeclaration, declared: st.Rule) -> Rule:
        def bind(part: Expr) -> Expr:
            return self.names.bind(part, entry.kind)

        terms = tuple(bind(part) for part in (declared.scope.where, declared.when) if part)
        applies = Logic(declared.name.span, "and", terms) if len(terms) > 1 else next(iter(terms), None)
        requirements = tuple(st.Requirement(bind(holds), when and bind(when)) for holds, when in declared.requirements)
        within = declared.scope.within or (entry.within and Name(declared.scope.kinds[0].span, entry.within))
        rule = Rule(
            entry.kind, declared, entry.origin, _within(entry.kind, within) if within else None, applies, requirements
        )
        if declared.role is not Role.DOUBT and (declared.role in (Role.VALIDATE, Role.CHOICE)) != bool(declared.blames):
            help = "only a validation or a doubt names the input to blame: `validate NAME at INPUT`"
            raise error(f"`at` is {'out of place' if declared.blames else 'missing'}", declared.name.span, help)
        rule.shows = tuple(self.names.path(name, entry.kind) for name in declared.shows)
        needed = (kind for name in declared.needs for kind, _ in self.names.kinds.select(name))
        rule.needs = tuple(self.names.of(kind)[kind.short] for kind in needed)
        rule.blames = self.names.path(declared.blames, entry.kind).symbol if declared.blames else None
        if rule.blames and (not rule.blames.input or rule.blames.kind not in entry.kind.lineage):
            raise error(f"`{rule.blames.name}` is not an input of `{entry.kind}`", declared.name.span, "blame one")
        return rule

    def _check_rule(self, rule: Rule) -> None:
        for expression in rule.expressions():
            self.types.expect(expression, FLAG)

    def _check_symbol(self, symbol: Symbol) -> None:
        formula, default, assumed = self.definitions.get(symbol, Definition())
        if symbol.is_combination:
            self._check_combination(symbol)
            return
        if symbol.owner and (symbol.is_written or symbol.owner in components(symbol.kind, self.names)):
            if not symbol.is_written:
                self.names.kinds.cases.named(Name(symbol.span, symbol.field_name))
            symbol.type, symbol.unit, symbol.label = symbol.owner.type, symbol.owner.unit, symbol.name
        elif symbol.owner:
            _type_field(symbol, symbol.owner)
        if assumed:
            self.types.expect(assumed, FLAG)
        if symbol.input and (value := default or formula):
            self.types.expect(value, symbol.type, symbol.input.name.span)
        elif formula and symbol.quantity:
            self._type_quantity(symbol, formula, symbol.quantity.unit)
            if earlier := self.earlier.get(repr(symbol)):
                _check_restated(symbol, earlier)

    def _check_combination(self, symbol: Symbol) -> None:
        if symbol.input:
            related = ("declared here", symbol.input.name.span)
            raise error(f"`{symbol.name}` is already an input", symbol.span, "choose another name", related)
        symbol.type, cases = COMBINATION, self.names.kinds.cases
        sums = Expander(self.definitions, cases, list(cases)).sums(symbol)
        for factor in {factor for terms in sums for term in terms for factor in term.factors}:
            self.types.expect(factor, Measure(PLAIN))

    def _type_quantity(self, symbol: Symbol, formula: Expr, unit_name: Name | None) -> None:
        symbol.type = self.types.of(formula)
        if symbol.type == UNDEFINED or isinstance(symbol.type, Reference):
            help = "a quantity is a number, a truth value, a word, bars or a section"
            raise error(f"`{symbol.name}` would be {symbol.type}", symbol.span, help)
        if isinstance(symbol.type, Measure):
            symbol.unit = shown_unit(formula, symbol.type.dimension)
        if unit_name:
            if not (unit := find_unit(unit_name.text)):
                raise error(
                    f"`{unit_name.text}` is not a unit", unit_name.span, did_you_mean(unit_name.text, COMMON_UNITS)
                )
            self.types.expect(formula, Measure(unit.dimension), unit_name.span)
            symbol.unit = unit


def _check_restated(symbol: Symbol, earlier: Symbol) -> None:
    both_words = isinstance(symbol.type, Words) and isinstance(earlier.type, Words)
    if symbol.type != earlier.type and not both_words:
        message = f"`{symbol.name}` is restated as {symbol.type}, but it was {earlier.type}"
        help = "check the units of its numbers; a different idea needs a new name"
        raise error(message, symbol.span, help, ("it replaces this", earlier.span))


def _type_field(symbol: Symbol, owner: Symbol) -> None:
    fields = RECORDS[owner.type.name].fields if isinstance(owner.type, Record) else {}
    name = symbol.name.removeprefix(f"{owner.name}.")
    if name not in fields:
        help = did_you_mean(name, fields, "its fields are") or f"it is {owner.type}"
        raise error(f"`{owner.name}` has no `{name}`", symbol.span, help)
    symbol.type, symbol.label = fields[name].type, symbol.name
    if isinstance(symbol.type, Measure):
        symbol.unit = standard_unit(symbol.type.dimension)


def _within(kind: Kind, word: Name) -> tuple[Kind, tuple[int, ...]]:
    for places in kind.visible:
        if positions := places.positions(word.text):
            return places, tuple(positions)
    known = [name for places in kind.visible for name in (*places.places, *places.subsets)]
    raise error(f"`{word.text}` is not a place of `{kind}`", word.span, did_you_mean(word.text, known, "use one of"))

"""What a suggestion may change, bound to the inputs that it changes. No verdict depends on any of it."""

import math
from dataclasses import dataclass

from periksa.common.diagnostics import did_you_mean, error
from periksa.language import statements as st
from periksa.language.expressions import Expr, Name
from periksa.rulebook.kinds import Kind
from periksa.rulebook.names import NameResolver
from periksa.rulebook.records import RECORDS
from periksa.rulebook.symbols import Rule, Symbol
from periksa.rulebook.typecheck import Typecheck
from periksa.rulebook.types import Measure, Record, Type

# The fields that spell each notation, in the order in which it is written.
SPELT = {"bars": ("count", "db"), "stirrups": ("legs", "db", "s"), "mat": ("layers", "db", "s")}
_MOST_OPTIONS = 5000


@dataclass(eq=False)
class Choice:
    rule: Rule  # where it applies, and what it requires of a new value
    declared: st.Choice
    symbol: Symbol
    alike: tuple[int, ...]  # the places of the element that change together, if they start out the same
    keeps: tuple[Expr, ...]
    followers: dict[Symbol, Expr]


def bind_choice(rule: Rule, declared: st.Choice, names: NameResolver) -> Choice:
    kind, symbol = rule.kind, rule.blames
    assert symbol
    if symbol.kind is not kind or any(each.is_rows for each in kind.lineage) or not kind.parent:
        help = f"put it under `for {symbol.kind}`" if symbol.kind is not kind else "choose an input of a member"
        raise error(f"`{symbol.name}` cannot be chosen for `{kind}`", declared.name.span, help)
    followers = {}
    for name, formula in declared.followers.items():
        follower = names.path(Name(formula.span, name), kind)
        if follower.hops or follower.symbol.kind is not kind or not follower.symbol.input:
            raise error(f"`{name}` is not an input of `{kind}`", formula.span, "after `then`, name one")
        followers[follower.symbol] = names.bind(formula, kind)
    keeps = tuple(names.bind(amount, kind) for amount in declared.keeps)
    return Choice(rule, declared, symbol, _alike(kind, declared.alike), keeps, followers)


def bind_goal(goal: Rule, goals: dict[Kind, Rule]) -> None:
    span = goal.declared.name.span
    if not goal.kind.is_element:
        raise error("a goal belongs to a whole element", span, f"put it under `for {goal.kind.element}`")
    if (first := goals.setdefault(goal.kind, goal)) is not goal:
        related = ("its other goal", first.declared.name.span)
        raise error(f"`{goal.kind}` has two goals", span, f"to replace it, name this one `{first.id}`", related)


def check_choice(choice: Choice, goals: dict[Kind, Rule], types: Typecheck) -> None:
    declared, symbol = choice.declared, choice.symbol
    if symbol.kind.element not in goals:
        raise error(f"`{symbol.kind.element}` has a choice but no goal", declared.name.span, "add a `goal` for it")
    wanted = _fields(symbol.type)
    if not wanted or (declared.is_last and st.WHOLE not in wanted):
        help = "choose a number, or without `last`, bars, stirrups or a mat"
        raise error(f"`{symbol.name}` is {symbol.type}, which cannot be tried here", declared.name.span, help)
    for name, tried in declared.tried.items():
        if name not in wanted:
            help = "leave the name out" if st.WHOLE in wanted else did_you_mean(name, wanted, "name one of")
            raise error(f"`{symbol.name}` has no such field to try", tried.span, help)
        if Measure(tried.dimension) != wanted[name]:
            raise error(f"this is {Measure(tried.dimension)}, not {wanted[name]}", tried.span, "check its unit")
        if tried.is_added and name != st.WHOLE:
            raise error("`plus` is for an input that is a number", tried.span, "list the values themselves")
    if lacking := [name for name in wanted if name not in declared.tried]:
        raise error(
            f"`{choice.rule.id}` does not try `{lacking[0]}`", declared.name.span, f"add `try {lacking[0]} ...`"
        )
    if math.prod(len(tried.values) for tried in declared.tried.values()) > _MOST_OPTIONS:
        raise error(f"`{choice.rule.id}` has over {_MOST_OPTIONS} options", declared.name.span, "take longer steps")
    for amount in choice.keeps:
        if not isinstance(types.of(amount), Measure):
            raise error("`keeps` takes a number", amount.span, "name an amount, such as `bars.area`")
    for follower, formula in choice.followers.items():
        if not isinstance(follower.type, Measure):
            raise error(f"`{follower.name}` is {follower.type}", formula.span, "after `then`, name a number")
        types.expect(formula, follower.type, follower.span)


def check_goal(goal: Rule) -> None:
    for path in goal.shows:
        if not isinstance(path.symbol.type, Measure):
            raise error(f"`{path.text}` is {path.symbol.type}", path.span, "only a number can be minimised")


def _fields(of: Type) -> dict[str, Type]:
    if isinstance(of, Record) and of.name in SPELT:
        return {name: RECORDS["stirrups" if name == "db" else of.name].fields[name].type for name in SPELT[of.name]}
    return {st.WHOLE: of} if isinstance(of, Measure) else {}


def _alike(kind: Kind, subset: Name | None) -> tuple[int, ...]:
    if not subset:
        return ()
    outermost = next((each for each in kind.visible if each.places and each.parent is kind.element), None)
    if not outermost or subset.text not in outermost.subsets:
        help = did_you_mean(subset.text, outermost.subsets if outermost else (), "use one of") or "remove this line"
        raise error(f"`{subset.text}` is not a subset of the places of `{kind.element}`", subset.span, help)
    return tuple(outermost.positions(subset.text))

"""Gives each `input` declaration its type and unit, and refuses those that contradict themselves."""

from periksa.common.diagnostics import did_you_mean, error
from periksa.common.units import COMMON_UNITS, PLAIN, find_unit, unit
from periksa.language.statements import Input
from periksa.rulebook.names import NameResolver
from periksa.rulebook.records import RECORDS
from periksa.rulebook.symbols import Symbol
from periksa.rulebook.types import FLAG, GROUP, Measure, Record, Reference, Type, Words

RESERVED_KEYS = ("claims", "at", "case")


def declare_type(symbol: Symbol, declared: Input, names: NameResolver) -> None:
    named: dict[str, Type] = {"number": Measure(PLAIN), "count": Measure(PLAIN), "flag": FLAG, "group": GROUP}
    named |= {name: Record(name) for name, record in RECORDS.items() if record.is_notation}
    named |= {kind.short: Reference(kind) for kind in names.kinds.elements}
    name = declared.type.text
    if symbol.name in RESERVED_KEYS and not symbol.is_load_case:
        raise error(f"`{symbol.name}` is a key that design files already use", symbol.span, "choose another name")
    if declared.words:
        symbol.type = Words(tuple(spelling.word.text for spelling in declared.words))
    elif name in named:
        symbol.type = named[name]
    elif found := find_unit(name):
        symbol.type, symbol.unit = Measure(found.dimension), found
    else:
        help = did_you_mean(name, [*named, *COMMON_UNITS], "use one of")
        raise error(f"`{name}` is not a unit or a type", declared.type.span, help)
    if isinstance(symbol.type, Measure):
        _check_numbers(symbol, declared)
    elif declared.bounds or declared.none_means:
        raise error(f"`{symbol.name}` is not a number", symbol.span, "remove its range and its `none means`")


def _check_numbers(symbol: Symbol, declared: Input) -> None:
    if not declared.bounds:
        help = f"add one after its unit: `{declared.type.text} from ... to ...`"
        raise error(f"`{symbol.name}` has no plausible range", symbol.span, help)
    if declared.optional:
        raise error("a number cannot be `or none`", symbol.span, "say what none stands for: `none means 0 mm2`")
    low, high = declared.bounds
    for bound in declared.bounds:
        if bound.unit != unit(""):
            raise error("a range takes the input's unit", bound.span, "write the bare number")
    if low.value > high.value:
        raise error("this range is empty", low.span.to(high.span), "put the smaller number first")
    for number in (declared.none_means, *(step for steps in declared.grades.values() for step in steps)):
        if number and number.unit.dimension != symbol.unit.dimension:
            raise error(f"`{symbol.name}` is {symbol.type}", number.span, "give this number the same unit")


def check_group(symbol: Symbol, declared: Input, names: NameResolver) -> None:
    """A dotted input lies inside a group, and a list names inputs inside it."""
    siblings = names.of(symbol.kind)
    group, _, _ = symbol.name.rpartition(".")
    if group and not (group in siblings and siblings[group].type == GROUP):
        raise error(f"`{group}` is not a group", symbol.span, f"declare `input {group}: group`")
    for member in declared.members:
        if f"{symbol.name}.{member.text}" not in siblings:
            raise error(f"`{member.text}` is not declared", member.span, f"declare `input {symbol.name}.{member.text}`")


def check_suffixes(symbol: Symbol, declared: Input, names: NameResolver) -> None:
    for name in declared.suffixes.values():
        flag = names.path(name, symbol.kind).symbol
        if not (flag.input and flag.type == FLAG and flag.kind is symbol.kind):
            raise error(f"`{name.text}` is not a flag of `{symbol.kind}`", name.span, "declare it as an `input`")

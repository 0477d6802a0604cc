"""The productions that say what a suggestion may change, and what it minimises."""

from typing import Any, NamedTuple

from lark import Token

from periksa.common.diagnostics import error
from periksa.language import statements as st
from periksa.language.expressions import Expr, Number
from periksa.language.productions.base import Names, Productions, Property, fields_of
from periksa.language.statements import Role

_MOST_STEPS = 200


class _Series(NamedTuple):
    written: tuple[Number, ...]
    values: tuple[float, ...]


class ChoiceProductions(Productions):
    def choice(self, name: Token, varied: Token, written: Token | None, last: Token | None, *parts: Any) -> st.Choice:
        fields: dict[str, Any] = fields_of(parts) | {"is_written": bool(written), "is_last": bool(last)}
        fields["requirements"] = tuple(part for part in parts if isinstance(part, st.Requirement))
        fields["keeps"] = tuple(part for part in parts if isinstance(part, Expr))
        if "tried" not in fields:
            raise error(f"`{name}` has nothing to try", self._span(name), "add a line such as `try db 16 mm, 19 mm`")
        return st.Choice(name=self.name(name), role=Role.CHOICE, blames=self.name(varied), **fields)

    def alike(self, subset: Token) -> Property:
        return Property("alike", self.name(subset), self._span(subset))

    def tried(self, field: Token | None, plus: Token | None, *listed: _Series) -> Property:
        first, *others = (number for series in listed for number in series.written)
        for number in others:
            if number.unit.dimension != first.unit.dimension:
                raise error("these values are not all of one kind", number.span, "give each of them its unit")
        span = self._span(field) if field else first.span
        values = tuple(sorted({value for series in listed for value in series.values}))
        return Property("tried", st.Tried(span, values, first.unit.dimension, bool(plus)), span, str(field or st.WHOLE))

    def series(self, first: Number, last: Number | None, step: Number | None) -> _Series:
        if not (last and step):
            return _Series((first,), (first.value,))
        if not (step.value > 0 and 0 <= (steps := (last.value - first.value) / step.value) <= _MOST_STEPS):
            help = f"go from the least to the greatest, in at most {_MOST_STEPS} steps"
            raise error("these steps do not make a range", first.span.to(step.span), help)
        values = (round(first.value + count * step.value, 9) for count in range(int(steps + 1e-9) + 1))
        return _Series((first, last, step), tuple(values))

    def keeps(self, amount: Expr) -> Expr:
        return amount

    def follower(self, name: Token, value: Expr) -> Property:
        return Property("followers", value, self._span(name), str(name))

    def goal(self, name: Token, *parts: Property) -> st.Goal:
        return st.Goal(name=self.name(name), role=Role.GOAL, **fields_of(parts))

    def minimised(self, names: Names) -> Property:
        return Property("shows", names, names[0].span)

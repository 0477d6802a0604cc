"""The productions of a formula and of its branches."""

import math
from typing import Any, NamedTuple

from lark import Token

from periksa.common.diagnostics import error
from periksa.common.units import unit
from periksa.language.expressions import (
    Aggregate,
    Binary,
    Call,
    Cases,
    Compare,
    Expr,
    Is,
    Logic,
    Name,
    Negative,
    Not,
    Number,
    Word,
)
from periksa.language.productions.base import Names, Productions, text_of


class _Branch(NamedTuple):
    value: Expr
    condition: Expr | None
    last: bool


class FormulaProductions(Productions):
    def number(self, digits: Token, unit_name: Token | None) -> Number:
        span = self._span(digits).to(self._span(unit_name or digits))
        number = Number(span, str(digits), unit(str(unit_name or "")))
        if not math.isfinite(number.value):
            raise error("this number is too large", span, "check its exponent")
        return number

    def signed(self, minus: Token | None, number: Number) -> Number:
        return Number(self._span(minus).to(number.span), "-" + number.digits, number.unit) if minus else number

    def word_literal(self, token: Token) -> Word:
        return Word(self._span(token), text_of(token))

    def negative(self, minus: Token, operand: Expr) -> Expr:
        return Negative(self._span(minus).to(operand.span), operand)

    def binary(self, left: Expr, operator: Token, right: Expr) -> Expr:
        return Binary(left.span.to(right.span), str(operator), left, right)

    def compare(self, left: Expr, operator: Token, right: Expr) -> Expr:
        return Compare(left.span.to(right.span), str(operator), left, right)

    def is_word(self, subject: Expr, negated: Token | None, word: Token) -> Expr:
        return Is(subject.span.to(self._span(word)), subject, (self.name(word),), bool(negated))

    def in_words(self, subject: Expr, words: Names) -> Expr:
        return Is(subject.span.to(words[-1].span), subject, words)

    def negated(self, word: Token, operand: Expr) -> Expr:
        return Not(self._span(word).to(operand.span), operand)

    def all_of(self, *terms: Expr) -> Expr:
        return Logic(terms[0].span.to(terms[-1].span), "and", terms)

    def any_of(self, *terms: Expr) -> Expr:
        return Logic(terms[0].span.to(terms[-1].span), "or", terms)

    def argument(self, value: Expr) -> tuple[None, Expr]:
        return None, value

    def named_argument(self, label: Token, value: Expr) -> tuple[Name, Expr]:
        return self.name(label), value

    def call(self, function: Token, *rest: Any) -> Expr:
        labels, arguments = zip(*rest[:-1], strict=True)
        return Call(self._span(function).to(self._span(rest[-1])), str(function), arguments, labels)

    def aggregate(
        self, function: Token, term: Expr, over: Token, by: Token | None, where: Expr | None, close: Token
    ) -> Expr:
        span = self._span(function).to(self._span(close))
        return Aggregate(span, str(function), term, self.name(over), self._name_if(by), where)

    def branch(self, value: Expr) -> _Branch:
        return _Branch(value, None, last=False)

    def conditional_branch(self, value: Expr, condition: Expr) -> _Branch:
        return _Branch(value, condition, last=False)

    def last_branch(self, value: Expr) -> _Branch:
        return _Branch(value, None, last=True)


def piecewise(parts: tuple[Any, ...]) -> Expr:
    """The formula that the branches among the parts of a statement make."""
    branches = [part for part in parts if isinstance(part, _Branch)]
    *leading, final = branches
    if not leading and not final.condition:
        return final.value
    for branch in leading:
        if not branch.condition:
            raise error("this value has no condition", branch.value.span, "add `if ...`; `otherwise` comes last")
    if not final.last:
        help = "end with `= ... otherwise`, or `= undefined otherwise` where the standard gives no value"
        raise error("a piecewise value needs `otherwise`", (final.condition or final.value).span, help)
    conditions = tuple(branch.condition for branch in leading if branch.condition)
    return Cases(branches[0].value.span.to(final.value.span), tuple(branch.value for branch in branches), conditions)

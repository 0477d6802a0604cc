"""The productions of examples, and of the sample designs that they run in."""

from typing import Any

from lark import Token

from periksa.common.diagnostics import did_you_mean, error
from periksa.common.places import Span
from periksa.language import statements as st
from periksa.language.expressions import (
    Name,
    Number,
    Word,
)
from periksa.language.productions.base import Productions, text_of

_OUTCOMES = {"missing": "missing", "error": "error", "refused": "fail", "accepted": "pass", "doubted": "fail"}


class ExampleProductions(Productions):
    def sample(self, name: Token, block: Token) -> st.Sample:
        source, start, end = self._span(block)
        return st.Sample(name=self.name(name), design=Span(source, start + 3, end - 3))

    def example(
        self, keyword: Token, sample: Token | None, at: Token | None, pins: Any, outcome: str | st.Literal
    ) -> st.Example:
        return st.Example(self._span(keyword), self._name_if(sample), self._name_if(at), pins or (), outcome)

    def pins(self, *pins: tuple[Name, st.Literal]) -> tuple[tuple[Name, st.Literal], ...]:
        return pins

    def pin(self, name: Token, value: Token | Number) -> tuple[Name, st.Literal]:
        return self.name(name), self.gives(value)

    def gives(self, value: Token | Number) -> st.Literal:
        return value if isinstance(value, Number) else Word(self._span(value), text_of(value))

    def passes(self) -> str:
        return "pass"

    def fails(self) -> str:
        return "fail"

    def applies(self) -> str:
        return "manual"

    def does_not_apply(self) -> str:
        return "not_applicable"

    def is_outcome(self, word: Token) -> str:
        if word not in _OUTCOMES:
            raise error(f"`is {word}` is not an outcome", self._span(word), did_you_mean(word, _OUTCOMES, "use one of"))
        return _OUTCOMES[word]

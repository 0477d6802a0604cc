"""The productions of the lines under a statement, such as its titles, its clause and its default."""

from lark import Token

from periksa.common.diagnostics import did_you_mean, error
from periksa.language import statements as st
from periksa.language.expressions import (
    Expr,
    Number,
)
from periksa.language.productions.base import Names, Productions, Property, text_of


class PropertyProductions(Productions):
    def english(self, text: Token) -> Property:
        return Property("titles", text_of(text), self._span(text), "en")

    def indonesian(self, text: Token) -> Property:
        return Property("titles", text_of(text), self._span(text), "id")

    def clause(self, number: Token) -> Property:
        return Property("clause", text_of(number), self._span(number))

    def evidence(self, level: Token) -> Property:
        if level not in st.EVIDENCE:
            help = did_you_mean(level, st.EVIDENCE, "use one of")
            raise error(f"`{level}` is not a level of evidence", self._span(level), help)
        return Property("evidence", str(level), self._span(level))

    def flag(self, word: Token) -> Property:
        return Property("optional" if word.type == "OR_NONE" else str(word), True, self._span(word))

    def default(self, value: Expr) -> Property:
        return Property("default", value, value.span)

    def field_default(self, field: Token, value: Expr) -> Property:
        return Property("field_defaults", value, value.span, str(field))

    def none_means(self, value: Number) -> Property:
        return Property("none_means", value, value.span)

    def grade(self, prefix: Token, *steps: Number) -> Property:
        return Property("grades", steps, self._span(prefix), text_of(prefix))

    def suffix(self, letter: Token, flag: Token) -> Property:
        return Property("suffixes", self.name(flag), self._span(letter), text_of(letter))

    def alias(self, *spellings: Token) -> Property:
        return Property("aliases", tuple(map(text_of, spellings)), self._span(spellings[0]))

    def shown_unit(self, name: Token) -> Property:
        return Property("unit", self.name(name), self._span(name))

    def assumed(self, condition: Expr) -> Property:
        return Property("assumed", condition, condition.span)

    def when(self, condition: Expr) -> Property:
        return Property("when", condition, condition.span)

    def shows(self, names: Names) -> Property:
        return Property("shows", names, names[0].span)

    def fix(self, text: Token) -> Property:
        return Property("fixes", text_of(text), self._span(text), "en")

    def indonesian_fix(self, text: Token) -> Property:
        return Property("fixes", text_of(text), self._span(text), "id")

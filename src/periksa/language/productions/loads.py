"""The productions of load cases and their combinations."""

from typing import Any

from lark import Token

from periksa.common.diagnostics import did_you_mean, error
from periksa.language import statements as st
from periksa.language.productions.base import Names, Productions, Property, fields_of, text_if
from periksa.language.productions.formulas import piecewise


class LoadProductions(Productions):
    def loads(self, key: Token, *about: Property) -> st.Loads:
        return st.Loads(name=self.name(key), **fields_of(about))

    def load_case(self, spelling: st.Spelling, *parts: Any) -> st.LoadCase:
        like, family, partner = map(self._name_if, parts[:3])
        for trait in (traits := parts[3] or ()):
            if trait.text not in st.CASE_TRAITS:
                help = did_you_mean(trait.text, st.CASE_TRAITS, "use one of")
                raise error(f"a load case cannot be `{trait.text}`", trait.span, help)
        fields: dict[str, Any] = fields_of(parts) | {
            "traits": tuple(trait.text for trait in traits),
            "aliases": spelling.aliases,
        }
        return st.LoadCase(name=spelling.word, like=like, family=family, partner=partner, **fields)

    def combination(self, role: Token, name: Token, symbol: Token | None, *parts: Any) -> st.Combination:
        formula = piecewise(parts)
        fields = fields_of(parts) | {"is_effect": role == "effect"}
        return st.Combination(name=self.name(name), symbol=text_if(symbol), formula=formula, **fields)

    def needs(self, names: Names) -> Property:
        return Property("needs", names, names[0].span)

    def makes(self, rows: Token) -> Property:
        return Property("makes", self.name(rows), self._span(rows))

"""Builds the statements of a rule file, with one method for each production of the grammar."""

from typing import Any

from lark import Token

from periksa.common.diagnostics import error
from periksa.language import statements as st
from periksa.language.expressions import (
    Expr,
    Name,
    Number,
)
from periksa.language.productions.base import Names, Property, fields_of, text_if, text_of
from periksa.language.productions.choices import ChoiceProductions
from periksa.language.productions.examples import ExampleProductions
from periksa.language.productions.formulas import FormulaProductions, piecewise
from periksa.language.productions.ledger import LedgerProductions
from periksa.language.productions.loads import LoadProductions
from periksa.language.productions.properties import PropertyProductions
from periksa.language.tables import Axis, unfold

_ASKED = {"manual": "a manual item", "document": "a document"}  # of a person, so they require nothing


class Builder(
    FormulaProductions, ExampleProductions, PropertyProductions, LoadProductions, ChoiceProductions, LedgerProductions
):
    def start(self, *parts: st.Statement | st.Scope) -> list[st.Statement]:
        scope = None
        for part in parts:
            if isinstance(part, st.Scope):
                scope = part
            elif isinstance(declared := part.condition if isinstance(part, st.Uncovered) else part, st.Declaration):
                if scope is None:
                    message = f"`{part.name.text}` does not say what it is for"
                    raise error(message, part.name.span, "put a line such as `for beam` above it")
                declared.scope = scope
        return [part for part in parts if isinstance(part, st.Statement)]

    def edition(self, name: Token, standard: Token, base: Token | None, *about: Property) -> st.Edition:
        return st.Edition(
            name=self.name(name), standard=text_of(standard), base=self._name_if(base), **fields_of(about)
        )

    def overlay(self, name: Token, base: Token, *about: Property) -> st.Edition:
        return st.Edition(name=self.name(name), standard=None, base=self.name(base), **fields_of(about))

    def inherited(self, action: Token, names: Names, *parts: Any) -> st.Inherited:
        return st.Inherited(name=names[0], names=names, action=str(action), **fields_of(parts))

    def element(
        self, name: Token, key: Token | None, traits: Names | None, ordered: Token | None, *about: Property
    ) -> st.Element:
        fields = fields_of(about)
        return st.Element(name=self.name(name), key=text_if(key), traits=traits or (), ordered=bool(ordered), **fields)

    def places(self, keyword: Token, name: Token, parent: Token, members: Any, *about: Property) -> st.Places:
        fields = fields_of(about) | {"members": members, "reported": keyword == "places"}
        return st.Places(name=self.name(name), parent=self.name(parent), **fields)

    def subset(self, spelling: st.Spelling, parent: Token, members: Names) -> st.Subset:
        return st.Subset(name=spelling.word, aliases=spelling.aliases, parent=self.name(parent), members=members)

    def rows(
        self, name: Token, key: Token, parent: Token, ordered: Token | None, loads: Token | None, *about: Property
    ) -> st.Rows:
        fields: dict[str, Any] = fields_of(about) | {"combined_from": text_if(loads)}
        return st.Rows(
            name=self.name(name), key=text_of(key), parent=self.name(parent), ordered=bool(ordered), **fields
        )

    def pairs(self, name: Token, parent: Token, partner: Token) -> st.Pairs:
        return st.Pairs(name=self.name(name), parent=self.name(parent), partner=self.name(partner))

    def scope(self, kinds: Names, within: Token | None, where: Expr | None) -> st.Scope:
        return st.Scope(kinds, self._name_if(within), where)

    def words(self, *spellings: st.Spelling) -> tuple[st.Spelling, ...]:
        return spellings

    def word(self, word: Token, *aliases: Token) -> st.Spelling:
        return st.Spelling(self.name(word), tuple(map(text_of, aliases)))

    def input(self, name: Token, symbol: Token | None, typed: dict[str, Any], *about: Property) -> st.Input:
        return st.Input(name=self.name(name), symbol=text_if(symbol), **typed, **fields_of(about))

    def named_type(self, name: Token, low: Number | None, high: Number | None) -> dict[str, Any]:
        return {"type": self.name(name), "bounds": (low, high) if low else None}

    def word_type(self, words: tuple[st.Spelling, ...]) -> dict[str, Any]:
        return {"type": Name(words[0].word.span, "word"), "words": words}

    def list_type(self, members: Names) -> dict[str, Any]:
        return {"type": Name(members[0].span, "group"), "members": members}

    def quantity(self, name: Token, symbol: Token | None, *parts: Any) -> st.Quantity:
        formula = piecewise(parts)
        return st.Quantity(name=self.name(name), symbol=text_if(symbol), formula=formula, **fields_of(parts))

    def axis(self, subject: Expr, _interpolated: Token | None, ends: Token | None) -> Axis:
        return Axis(subject, text_if(ends))

    def table(self, name: Token, symbol: Token | None, *parts: Any) -> st.Quantity:
        axes = [part for part in parts if isinstance(part, Axis)]
        formula = unfold(axes, [self._span(part) for part in parts if isinstance(part, Token)])
        fields = fields_of(parts)
        return st.Quantity(name=self.name(name), symbol=text_if(symbol), formula=formula, is_table=True, **fields)

    def requirement(self, holds: Expr, when: Expr | None) -> st.Requirement:
        return st.Requirement(holds, when)

    def rule(self, role: Token, name: Token, blames: Token | None, *parts: Any) -> st.Rule:
        requirements = tuple(part for part in parts if isinstance(part, st.Requirement))
        if role in _ASKED and requirements:
            raise error(f"{_ASKED[role]} cannot `require`", requirements[0].holds.span, "make it a `check`")
        if role not in _ASKED and not requirements:
            raise error(f"`{name}` requires nothing", self._span(name), "add a `require` line, or make it `manual`")
        fields = fields_of(parts)
        if (role == "obligation") != ("needs" in fields):
            help = "an obligation, and nothing else, names what would meet it: `needs joint`"
            raise error(f"`needs` is {'out of place' if 'needs' in fields else 'missing'}", self._span(name), help)
        fields.update(requirements=requirements, blames=self._name_if(blames))
        return st.Rule(name=self.name(name), role=st.Role(role), **fields)

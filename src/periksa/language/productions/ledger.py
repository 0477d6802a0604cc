"""The productions with which an edition accounts for its sections."""

from typing import Any, NamedTuple

from lark import Token

from periksa.language import statements as st
from periksa.language.expressions import Name
from periksa.language.productions.base import Names, Productions, Property, fields_of
from periksa.language.statements import Role


class _Referral(NamedTuple):
    sections: Names
    targets: Names


class LedgerProductions(Productions):
    def uncovered(self, review: Token | None, *about: Property) -> st.Uncovered:
        name, fields = Name(about[0].span, about[0].value), fields_of(about)
        when = fields.pop("when", None)
        condition = when and st.Rule(name=name, role=Role.UNCOVERED, when=when)
        return st.Uncovered(name=name, unreviewed=bool(review), condition=condition, **fields)

    def chapter(self, number: Token, *parts: Any) -> st.Chapter:
        referrals = (part for part in parts if isinstance(part, _Referral))
        refers = tuple((section, each.targets) for each in referrals for section in each.sections)
        return st.Chapter(name=self.name(number), refers=refers, **fields_of(parts))

    def sections(self, numbers: Names) -> Property:
        return Property("sections", numbers, numbers[0].span)

    def informative(self, numbers: Names) -> Property:
        return Property("informative", numbers, numbers[0].span)

    def refers(self, sections: Names, targets: Names) -> _Referral:
        return _Referral(sections, targets)

    def section_numbers(self, *numbers: Token) -> Names:
        return self.names(*numbers)

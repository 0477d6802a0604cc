"""The load cases that the vocabulary declares."""

from collections.abc import Collection, Iterable, Iterator

from periksa.common.diagnostics import Problems, did_you_mean, error
from periksa.language import statements as st
from periksa.language.expressions import Name


class LoadCases:
    def __init__(self, statements: Iterable[st.Statement], problems: Problems) -> None:
        self.declared: dict[str, st.LoadCase] = {}
        for case in (statement for statement in statements if isinstance(statement, st.LoadCase)):
            if (first := self.declared.setdefault(case.name.text, case)) is not case:
                related = ("first declared here", first.name.span)
                problems.add(f"`{case.name.text}` is declared twice", case.name.span, "rename one", related)
        for other in (name for case in self.declared.values() for name in (case.like, case.partner) if name):
            if other.text not in self.declared:
                help = did_you_mean(other.text, self.declared, "use one of")
                problems.add(f"`{other.text}` is not a load case", other.span, help)

    def __iter__(self) -> Iterator[str]:
        return iter(self.declared)

    def base(self, case: str) -> str:
        """The case under whose name the formulas know this one."""
        like = self.declared[case].like
        return like.text if like else case

    def family(self, case: str) -> str:
        declared = self.declared[self.base(case)]
        return (declared.family or declared.name).text

    def has(self, case: str, trait: str) -> bool:
        return trait in self.declared[self.base(case)].traits

    def required(self) -> list[str]:
        """The cases that every set of loads must have."""
        return [case for case in self if self.has(case, "required") and self.base(case) == case]

    def under(self, word: str) -> list[str]:
        """A case with those that are like it, or all the cases of a family."""
        return [case for case in self if word in (case, self.base(case), self.family(case))]

    def named(self, word: Name) -> list[str]:
        if not (cases := self.under(word.text)):
            help = did_you_mean(word.text, [*self, *map(self.family, self)], "use one of")
            raise error(f"`{word.text}` is not a load case", word.span, help)
        return cases

    def absent(self, present: Collection[str]) -> list[str]:
        """The first case of each family that is not there at all, and the partners of those that are."""
        firsts = {self.family(case): case for case in reversed(self.declared)}
        lacking = {case for family, case in firsts.items() if family not in map(self.family, present)}
        lacking |= {partner.text for case in present if (partner := self.declared[case].partner)}
        return [case for case in self if case in lacking and case not in present]

    def spellings(self) -> tuple[st.Spelling, ...]:
        return tuple(st.Spelling(case.name, case.aliases) for case in self.declared.values())

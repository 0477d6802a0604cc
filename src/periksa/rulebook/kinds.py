"""Kinds of row. Each is a table whose rows know their parents: force row, zone, beam, building."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property

from periksa.common.diagnostics import Problems, did_you_mean, error
from periksa.language import statements as st
from periksa.language.expressions import Name
from periksa.rulebook.load_cases import LoadCases

BUILDING = "building"
LOAD, CASE, STATION = "load", "case", "station"
LOADED = "loaded"  # the trait of every element whose loads are combined
_MOST_KINDS, _MOST_LEVELS, _MOST_PLACES = 500, 12, 1000
KindStatement = st.Element | st.Places | st.Rows | st.Pairs | st.Subset


@dataclass(eq=False, repr=False)
class Kind:
    short: str
    declared: st.Element | st.Places | st.Rows | st.Pairs
    parent: "Kind | None"
    partner: "Kind | None" = None
    subsets: dict[str, st.Subset] = field(default_factory=dict)
    children: list["Kind"] = field(default_factory=list)
    loads: "Kind | None" = None  # the unfactored rows that are combined into more of these
    combined_into: list["Kind"] = field(default_factory=list)

    def __repr__(self) -> str:
        return self.name

    @property
    def is_element(self) -> bool:
        return isinstance(self.declared, st.Element)

    @property
    def is_rows(self) -> bool:
        return isinstance(self.declared, st.Rows)

    @property
    def is_reported(self) -> bool:
        """Whether each row gets a finding of its own, rather than competing to govern its parent's."""
        return self.is_element or (isinstance(self.declared, st.Places) and self.declared.reported)

    @property
    def is_ordered(self) -> bool:
        return isinstance(self.declared, st.Element | st.Rows) and self.declared.ordered

    @property
    def key(self) -> str | None:
        """The key under which a design file lists these rows."""
        return self.declared.key if isinstance(self.declared, st.Element | st.Rows) else None

    @cached_property
    def element(self) -> "Kind":
        return self if self.is_element or not self.parent else self.parent.element

    @cached_property
    def name(self) -> str:
        return self.short if self.is_element else f"{self.element.short}.{self.short}"

    @cached_property
    def places(self) -> tuple[str, ...]:
        members = self.declared.members if isinstance(self.declared, st.Places) else ()
        return tuple(member.word.text for member in members)

    @cached_property
    def lineage(self) -> tuple["Kind", ...]:
        """This kind and all that its rows belong to, nearest first, ending with the building."""
        above = [kind for parent in (self.parent, self.partner) if parent for kind in parent.lineage]
        return (self, *reversed(dict.fromkeys(reversed(above))))

    @cached_property
    def visible(self) -> tuple["Kind", ...]:
        """The kinds whose names need no prefix. The building's do, so that its rho is never read as a column's."""
        return self.lineage[: self.lineage.index(self.element) + 1]

    def family(self) -> Iterator["Kind"]:
        yield self
        for child in self.children:
            yield from child.family()

    def positions(self, word: str) -> list[int]:
        """Which of this kind's places a place or subset name stands for."""
        names = [member.text for member in self.subsets[word].members] if word in self.subsets else [word]
        return [self.places.index(name) for name in names if name in self.places]

    def spellings(self) -> dict[str, str]:
        """Each way that a design file may write a place or subset, with its proper name."""
        members = self.declared.members if isinstance(self.declared, st.Places) else ()
        named = [(member.word.text, member.aliases) for member in members]
        named += [(name, subset.aliases) for name, subset in self.subsets.items()]
        return {spelling: name for name, aliases in named for spelling in (name, *aliases)}


class Kinds:
    def __init__(self, statements: Sequence[st.Statement], problems: Problems) -> None:
        self.cases = LoadCases(statements, problems)
        self._loads = {s.name.text: s for s in statements if isinstance(s, st.Loads)}
        self.by_name: dict[str, Kind] = {}
        self._traits: dict[str, list[Kind]] = {}
        pending = [s for s in statements if isinstance(s, KindStatement)]
        if len(pending) > _MOST_KINDS:
            raise error(f"there are more than {_MOST_KINDS} kinds of row", pending[-1].name.span, "declare fewer")
        pending.sort(key=lambda statement: statement.name.text != BUILDING)
        # Order in a file does not matter, so each round takes the statements whose parents exist by now.
        while ready := [s for s in pending if all(name.text in self.by_name for name in parent_names(s))]:
            pending = [statement for statement in pending if statement not in ready]
            for statement in ready:
                with problems.caught():
                    self._add(statement)
        for name in (
            name for statement in pending for name in parent_names(statement) if name.text not in self.by_name
        ):
            problems.add(f"`{name.text}` is not a kind of row", name.span, did_you_mean(name.text, self.by_name))

    def __iter__(self) -> Iterator[Kind]:
        return iter(self.by_name.values())

    @property
    def building(self) -> Kind:
        return self.by_name[BUILDING]

    @cached_property
    def elements(self) -> list[Kind]:
        """The kinds of element that a design writes."""
        return [kind for kind in self.judged if kind.key or not kind.parent]

    @cached_property
    def judged(self) -> list[Kind]:
        """The kinds of element that get findings. One with no key has its rows made by the engine."""
        return [kind for kind in self if kind.is_element]

    def select(self, name: Name) -> list[tuple[Kind, str | None]]:
        """The kinds that a `for` line means, each with the place or subset to which it is narrowed."""
        head, _, tail = name.text.partition(".")
        elements = self._traits.get(head) or [kind for kind in self.judged if kind.short == head]
        found = [member for element in elements if (member := member_of(element, tail or element.short))]
        if not found:
            known = [*self.by_name, *self._traits, *(f"{k.element}.{s}" for k in self for s in k.subsets)]
            raise error(f"`{name.text}` is not a kind of row", name.span, did_you_mean(name.text, known, "use one of"))
        return found

    def _add(self, statement: KindStatement) -> None:
        parents = [self.by_name[name.text] for name in parent_names(statement)]
        if isinstance(statement, st.Subset):
            for member in statement.members:
                if member.text not in parents[0].places:
                    help = did_you_mean(member.text, parents[0].places, "its places are")
                    raise error(f"`{member.text}` is not a place of `{parents[0]}`", member.span, help)
            parents[0].subsets[statement.name.text] = statement
            return
        parent = parents[0] if parents else self.by_name.get(BUILDING)
        partner = parents[1] if len(parents) > 1 else None
        kind = Kind(statement.name.text, statement, parent, partner)
        if first := self.by_name.get(kind.name):
            related = ("first declared here", first.declared.name.span)
            raise error(f"`{kind.name}` is declared twice", statement.name.span, "rename one", related)
        if kind.partner and not (kind.partner.places and kind.partner.parent in parents[0].lineage):
            help = "name rows first, then places of something that those rows belong to"
            raise error(f"`{parents[0]}` cannot be paired with `{kind.partner}`", statement.name.span, help)
        if len(kind.lineage) > _MOST_LEVELS or math.prod(len(k.places) or 1 for k in kind.lineage) > _MOST_PLACES:
            help = f"a kind may lie within {_MOST_LEVELS - 1} others, whose places multiply to {_MOST_PLACES} at most"
            raise error(f"`{kind.name}` divides its element too finely", statement.name.span, help)
        self.by_name[kind.name] = kind
        if isinstance(statement, st.Element):
            for trait in statement.traits:
                self._traits.setdefault(trait.text, []).append(kind)
        else:
            parents[0].children.append(kind)
        if isinstance(statement, st.Rows) and statement.combined_from:
            self._add_loads(kind, statement, statement.combined_from)

    def _add_loads(self, kind: Kind, rows: st.Rows, key: str) -> None:
        if key not in self._loads:
            help = did_you_mean(key, self._loads, "use one of")
            raise error(f"no `loads` are named `{key}`", rows.name.span, help)
        if (name := f"{kind.element}.{LOAD}") not in self.by_name:
            titles = self._loads[key].titles
            self._add(
                st.Rows(name=Name(rows.name.span, LOAD), key=key, parent=rows.parent, ordered=False, titles=titles)
            )
            self._traits.setdefault(LOADED, []).append(kind.element)
        kind.loads = self.by_name[name]
        if kind.loads.parent is not kind.parent:
            help = f"make these rows `of {kind.loads.parent}`"
            raise error(f"the loads of `{kind.element}` are listed elsewhere", rows.parent.span, help)
        kind.loads.combined_into.append(kind)


def member_of(element: Kind, word: str) -> tuple[Kind, str | None] | None:
    """The kind within an element that `word` names, itself or through one of its places."""
    for kind in element.family():
        if kind.short == word:
            return kind, None
    return next(((kind, word) for kind in element.family() if kind.positions(word)), None)


def parent_names(statement: st.Statement) -> list[Name]:
    if isinstance(statement, st.Pairs):
        return [statement.parent, statement.partner]
    return [statement.parent] if isinstance(statement, st.Places | st.Rows | st.Subset) else []

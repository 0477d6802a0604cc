"""Lays an edition over the one that it is based on, and an office's overlay over both."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import pairwise

from periksa.common.diagnostics import Problems, did_you_mean, error
from periksa.common.places import Span
from periksa.language import statements as st
from periksa.language.expressions import Name
from periksa.rulebook.additions import added_to, stranded
from periksa.rulebook.book import History, Unseen
from periksa.rulebook.kinds import Kind, Kinds, KindStatement, parent_names
from periksa.rulebook.library import Folder
from periksa.rulebook.symbols import DeclarationKey, Entries, Origin, ScopedDeclaration


def own_entries(statements: Iterable[st.Statement], origin: Origin, kinds: Kinds, problems: Problems) -> Entries:
    entries: Entries = {}
    for entry in _per_kind(statements, origin, kinds, problems):
        if not isinstance(entry.declared, st.Inherited):
            add_once(entries, entry, problems)
    return entries


def add_once(entries: Entries, entry: ScopedDeclaration, problems: Problems) -> None:
    name = entry.declared.name
    first = entries.setdefault(_key(entry), entry)
    if first is not entry:
        related = ("also declared here", first.declared.name.span)
        problems.add(f"`{name.text}` is declared twice", name.span, "rename or remove one", related)


def edition_entries(
    ancestry: list[Folder], overlays: list[Folder], kinds: Kinds, history: History, problems: Problems
) -> Entries:
    standard = ancestry[-1].name
    entries: Entries = {}
    unseen: Entries = {}
    added = set[DeclarationKey]()
    for layer, folder in enumerate(ancestry):
        if layer and folder.external and not (shipped := ancestry[layer - 1]).external:
            added = added_to(shipped, entries)
            unseen = {key: _cited_from(shipped, entry) for key, entry in entries.items() if key in added}
        history.layers |= {statement.name.span.source: layer for statement in folder.statements}
        own = own_entries(folder.statements, Origin(standard), kinds, problems)
        inheritance = _Inheritance(folder, entries, own, problems)
        kept = inheritance.kept(kinds, unseen)
        unseen = {key: entry for key, entry in unseen.items() if not inheritance.mentions(key)}
        if unseen:
            for key in stranded(unseen.keys() & kept.keys(), kept | own, entries):
                del kept[key]
        for key in entries.keys() - kept.keys() - own.keys():
            history.dropped[key[1:]] = layer
            if isinstance(entries[key].declared, st.Combination):
                history.combination_dropped = layer
        history.unreviewed += [(folder.name, name) for name in _unreviewed(folder)]
        entries = _laid_over(kept, own, entries, added, problems)
    for key, entry in unseen.items():
        if not entry.declared.carries_over or (key not in entries and _is_a_finding(entry.declared)):
            history.unseen.append(
                Unseen(standard, entry.origin.standard, entry.declared.name, str(key[1]), key in entries)
            )
            entries |= {key: entry} if key in entries else {}
    for base, folder in pairwise(ancestry):
        if (gaps := _gaps(base)) and not _gaps(folder):
            help = "copy the `uncovered` lines that hold for it, with its own clause numbers"
            related = (f"{base.name} leaves this out, among others", gaps[0].name.span)
            problems.add(f"{folder.name} does not say what it leaves out", folder.edition.name.span, help, related)
    for folder in overlays:
        history.layers |= {statement.name.span.source: len(ancestry) for statement in folder.statements}
    if overlays and not ancestry[-1].external:
        added = added_to(ancestry[-1], entries)
    return _laid_over(entries, _office(overlays, standard, kinds, problems), entries, added, problems)


def uncovered(ancestry: list[Folder], overlays: list[Folder]) -> list[tuple[str, st.Uncovered]]:
    """Never inherited, since each is little more than a clause number."""
    return [(folder.name, gap) for folder in (ancestry[-1], *overlays) for gap in _gaps(folder)]


def gap_conditions(
    gaps: Iterable[tuple[str, st.Uncovered]], kinds: Kinds, problems: Problems
) -> list[ScopedDeclaration]:
    """Returns an entry for each kind that the `when` of an uncovered clause is for."""
    return list(_per_kind((gap.condition for _, gap in gaps if gap.condition), Origin(), kinds, problems))


def borrowed_kinds(own: Iterable[st.Statement], lent: Iterable[st.Statement]) -> list[st.Statement]:
    def by_name(statements: Iterable[st.Statement]) -> dict[tuple[str, ...], st.Statement]:
        return {
            (each.name.text, *(name.text for name in parent_names(each))): each
            for each in statements
            if isinstance(each, KindStatement)
        }

    taken = by_name(own)
    return [statement for name, statement in by_name(lent).items() if name not in taken]


def borrowed_inputs(entries: Entries, lent: Iterable[st.Statement], kinds: Kinds, problems: Problems) -> Entries:
    """Another edition's inputs, declared so that a design may give them. None takes the place of a name in use."""
    taken = {(kind.element, name) for role, kind, name in entries if role != "rule"}
    inputs = (replace(each, default=None, computed=True) for each in lent if isinstance(each, st.Input))
    return {
        _key(entry): entry
        for entry in _per_kind(inputs, Origin(), kinds, problems)
        if _key(entry) not in entries
        and (("quantity", *_key(entry)[1:]) in entries or (entry.kind.element, entry.declared.name.text) not in taken)
    }


def _cited_from(edition: Folder, entry: ScopedDeclaration) -> ScopedDeclaration:
    return entry._replace(origin=Origin(edition.name, inherited=True))


def _is_a_finding(declared: st.Declaration) -> bool:
    return isinstance(declared, st.Rule) and not isinstance(declared, st.Choice | st.Goal)


def _gaps(folder: Folder) -> list[st.Uncovered]:
    return [statement for statement in folder.statements if isinstance(statement, st.Uncovered)]


def _unreviewed(folder: Folder) -> Iterator[Name]:
    for statement in folder.statements:
        if isinstance(statement, st.Inherited) and statement.action == "review":
            yield from statement.names
    yield from (gap.name for gap in _gaps(folder) if gap.unreviewed)


def _office(overlays: list[Folder], standard: str, kinds: Kinds, problems: Problems) -> Entries:
    office: Entries = {}
    for folder in overlays:
        for entry in _per_kind(folder.statements, Origin(standard, folder.name), kinds, problems):
            name, first = entry.declared.name, office.get(_key(entry))
            if isinstance(entry.declared, st.Inherited):
                help = "an overlay only adds or restates rules; to drop one, write an edition `based on` this one"
                problems.add(f"an overlay cannot use `{entry.declared.action}`", name.span, help)
            elif first and first.origin != entry.origin:
                message = f"the overlays {first.origin.overlay} and {folder.name} both state `{name.text}`"
                problems.add(message, name.span, "keep it in one of them", ("also here", first.declared.name.span))
            else:
                add_once(office, entry, problems)
    return office


def _laid_over(kept: Entries, own: Entries, base: Entries, added: set[DeclarationKey], problems: Problems) -> Entries:
    # The nearest kind that has a name wins, so a quantity restated for the wrong kind would be quietly passed over.
    # A name that was `added` later is exempt, as the user may have taken it first.
    inherited = {
        (key[1].element, key[2]): entry for key, entry in kept.items() if key[0] == "quantity" and key not in added
    }
    for key, (kind, _, declared, *_) in own.items():
        other = inherited.get((kind.element, declared.name.text)) if key[0] == "quantity" and key not in base else None
        if other and (other.kind in kind.lineage or kind in other.kind.lineage):
            message = f"`{declared.name.text}` is restated for `{kind}`, but it belongs to `{other.kind}`"
            related = ("it would not replace this", other.declared.name.span)
            problems.add(message, declared.name.span, f"put it under `for {other.kind}`", related)
    merged = kept | {key: entry._replace(replaces=base.get(key)) for key, entry in own.items()}
    return {key: merged[key] for key in (*base, *own) if key in merged}


class _Inheritance:
    """What one edition takes over from its base."""

    def __init__(self, folder: Folder, base: Entries, own: Entries, problems: Problems) -> None:
        self._folder, self._base, self._own, self._problems = folder, base, own, problems
        self._kept = {key: entry for key, entry in base.items() if entry.declared.carries_over}
        self._decided: dict[DeclarationKey, Name] = {}

    def mentions(self, key: DeclarationKey) -> bool:
        return key in self._own or key in self._decided

    def kept(self, kinds: Kinds, unseen: Entries) -> Entries:
        """What is `unseen` is newer than this edition may be, so to leave it unmentioned is no error."""
        for statement in self._folder.statements:
            if isinstance(statement, st.Inherited):
                about = [entry.kind for entry in _per_kind([statement], Origin(), kinds, self._problems)]
                for name in statement.names if about else ():
                    with self._problems.caught():
                        self._decide(statement, name, self._meant(name, about))
        forgotten: dict[Name, list[Kind]] = {}
        for key, entry in self._base.items():
            if key in unseen and not self.mentions(key):
                self._kept[key] = entry
            elif not (key in self._kept or self.mentions(key)):
                forgotten.setdefault(entry.declared.name, []).append(entry.kind)
        for name, owners in forgotten.items():
            scope = ", ".join(map(str, owners))
            help = f"under `for {scope}`: `same {name.text} as clause ...`, `drop {name.text}`, or restate it"
            self._problems.add(f"{self._folder.name} does not account for `{name.text}`", name.span, help, self._heir())
        return {key: entry._replace(origin=entry.origin._replace(inherited=True)) for key, entry in self._kept.items()}

    def _heir(self) -> tuple[str, Span]:
        return "it would inherit it through this line", (self._folder.edition.base or self._folder.edition.name).span

    def _meant(self, name: Name, kinds: list[Kind]) -> list[DeclarationKey]:
        """Under a `for` of several kinds, a line speaks of those that have the rule and do not restate it."""
        text = name.text
        keys = [key for kind in kinds for key in (("quantity", kind, text), ("rule", kind.element, text))]
        keys = keys if any(key in self._base for key in keys) else [("input", kind, text) for kind in kinds]
        if not (found := [key for key in dict.fromkeys(keys) if key in self._base]):
            owners = ", ".join(str(entry.kind) for key, entry in self._base.items() if key[2] == text)
            help = f"put it under `for {owners}`" if owners else did_you_mean(text, (key[2] for key in self._base))
            raise error(f"there is no `{text}` for `{', '.join(map(str, kinds))}` to inherit", name.span, help)
        if all(key in self._own for key in found):
            related = ("it is restated here", self._own[found[0]].declared.name.span)
            raise error(f"`{text}` is accounted for twice", name.span, "remove this line", related)
        return [key for key in found if key not in self._own]

    def _decide(self, statement: st.Inherited, name: Name, keys: list[DeclarationKey]) -> None:
        for key in keys:
            if (first := self._decided.setdefault(key, name)) is not name:
                raise error(f"`{name.text}` is accounted for twice", name.span, "keep one", ("also here", first.span))
        if statement.examples and (statement.action == "drop" or len(statement.names) > 1):
            help = "give it a `same` line of its own"
            raise error("an example follows one rule that is kept", statement.examples[0].span, help)
        for key in keys:
            declared = self._base[key].declared
            if statement.action == "drop":
                self._kept.pop(key, None)
                continue
            if statement.clause:
                declared = replace(declared, clause=statement.clause, evidence=statement.evidence_level)
            elif not declared.carries_over:
                raise error(f"`{name.text}` needs its clause in {self._folder.name}", name.span, "add `as clause ...`")
            examples = (*declared.examples, *statement.examples)
            self._kept[key] = self._base[key]._replace(declared=replace(declared, examples=examples))


def _per_kind(
    statements: Iterable[st.Statement], origin: Origin, kinds: Kinds, problems: Problems
) -> Iterator[ScopedDeclaration]:
    for statement in statements:
        if isinstance(statement, st.Declaration):
            selected: list[tuple[Kind, str | None]] = []
            with problems.caught():
                selected = [found for name in statement.scope.kinds for found in kinds.select(name)]
            yield from (ScopedDeclaration(kind, within, statement, origin) for kind, within in selected)


def _key(entry: ScopedDeclaration) -> DeclarationKey:
    name = entry.declared.name.text
    if isinstance(entry.declared, st.Rule):
        return "rule", entry.kind.element, name
    return "input" if isinstance(entry.declared, st.Input) else "quantity", entry.kind, name

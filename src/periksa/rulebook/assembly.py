"""Builds a book from the vocabulary, some editions and the overlays on them."""

from collections.abc import Sequence

from periksa.common.diagnostics import InputError, Problems
from periksa.language import statements as st
from periksa.rulebook.additions import released_names
from periksa.rulebook.binder import Binder
from periksa.rulebook.book import Book, History
from periksa.rulebook.combinations import load_inputs
from periksa.rulebook.editions import (
    add_once,
    borrowed_inputs,
    borrowed_kinds,
    edition_entries,
    gap_conditions,
    own_entries,
    uncovered,
)
from periksa.rulebook.kinds import Kinds
from periksa.rulebook.library import Folder, Library
from periksa.rulebook.names import NameResolver
from periksa.rulebook.namesakes import Namesakes, set_apart
from periksa.rulebook.symbols import Entries, Origin, Symbol

_Stack = tuple[list[Folder], list[Folder]]  # an edition's ancestry, and the overlays on it


def assemble(library: Library, chosen: Sequence[Folder], lenders: Sequence[Folder] = ()) -> Book:
    stacks = [(library.ancestry(folder), list(library.overlays(folder))) for folder in chosen]
    book = _assemble(library, stacks, [statement for folder in lenders for statement in folder.statements])
    book.history.passed_over = [(each.name, folder.name) for folder in chosen for each in library.passed_over(folder)]
    return book


def assemble_bare(library: Library, ancestry: list[Folder]) -> Book:
    """One edition, without the overlays on it."""
    return _assemble(library, [(ancestry, [])])


def _assemble(
    library: Library, stacks: Sequence[_Stack], lent: Sequence[st.Statement] = (), compare: bool = True
) -> Book:
    """A user's files that do not load may be older than a shipped name, so they are tried again with it set apart."""
    try:
        return _built(library, stacks, lent, compare, None)
    except InputError:
        is_users = any(folder.external for stack in stacks for folders in stack for folder in folders)
        if not is_users or (released := released_names(library.shipped)) is None:
            raise
    return _built(library, stacks, lent, compare, released)


def _built(
    library: Library, stacks: Sequence[_Stack], lent: Sequence[st.Statement], compare: bool, released: set[str] | None
) -> Book:
    problems, history = Problems(), History()
    folders = [folder for ancestry, overlays in stacks for folder in (*ancestry, *overlays)]
    statements = [*library.vocabulary, *(statement for folder in folders for statement in folder.statements)]
    kinds = Kinds([*statements, *borrowed_kinds(statements, lent)], problems)
    problems.raise_any()

    listed, namesakes = list(own_entries(library.vocabulary, Origin(), kinds, problems).values()), Namesakes()
    for ancestry, overlays in stacks:
        listed += edition_entries(ancestry, overlays, kinds, history, problems).values()
    if released is not None:
        own = {each.name.span.source for folder in folders if folder.external for each in folder.statements}
        listed, namesakes = set_apart(listed, own, released)
    entries: Entries = {}
    for entry in listed:
        add_once(entries, entry, problems)
    entries |= borrowed_inputs(entries, lent, kinds, problems)
    for loads in (kind for kind in kinds if kind.combined_into):
        for entry in load_inputs(loads, list(entries.values()), kinds.cases):
            add_once(entries, entry, problems)
    earlier = _before_restating(library, stacks, entries) if compare else {}
    for kind, name in namesakes.taken:
        earlier.pop(f"{kind}.{name}", None)
    binder = Binder(NameResolver(kinds, namesakes), problems, earlier)
    gaps = [gap for stack in stacks for gap in uncovered(*stack)]
    binder.run([*entries.values(), *gap_conditions(gaps, kinds, problems)])
    return Book(
        editions=[ancestry[-1].edition for ancestry, _ in stacks],
        overlays=[overlay.edition for _, overlays in stacks for overlay in overlays],
        names=binder.names,
        definitions=binder.definitions,
        rules=binder.rules,
        reads=binder.reads,
        units=binder.types.units,
        uncovered=gaps,
        gap_conditions=binder.gap_conditions,
        ledger=[s for ancestry, _ in stacks for s in ancestry[-1].statements if isinstance(s, st.Chapter)],
        samples={s.name.text: s for s in statements if isinstance(s, st.Sample)},
        history=history,
        choices=binder.choices,
        goals=binder.goals,
    )


def _before_restating(library: Library, stacks: Sequence[_Stack], entries: Entries) -> dict[str, Symbol]:
    """Each quantity as it was one layer down, where its formula may have read names that are gone now."""
    if not any(entry.replaces and isinstance(entry.declared, st.Quantity) for entry in entries.values()):
        return {}
    below = [ancestry if overlays else ancestry[:-1] for ancestry, overlays in stacks]
    is_users = any(each[-1].external for each in below if each)  # a shipped layer has been compared with its own base
    book = _assemble(library, [(each, []) for each in below if each], compare=is_users)
    return {repr(symbol): symbol for symbol in book.quantities}

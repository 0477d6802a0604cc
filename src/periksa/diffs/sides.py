"""The two sides of a comparison, from what the user calls them: an edition, an overlay, or the folder of either."""

from collections.abc import Sequence
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from periksa.common.diagnostics import error
from periksa.language import statements as st
from periksa.rulebook.book import Book
from periksa.rulebook.library import Folder, Library
from periksa.rulebook.loading import load_book
from periksa.rulebook.locations import EDITION_FILE, Wanted


class Side(NamedTuple):
    name: str
    edition: str
    rules: tuple[Path, ...]
    inputs_from: tuple[Path, ...]  # the other side's folders that declare inputs of their own
    beside: tuple[str, ...]  # the newest edition of each standard, whose checks a change may reach too

    def book(self) -> Book:
        return load_book([Wanted(name) for name in self.beside], [Wanted(self.edition)], self.rules, draft=True)

    def book_for_design(self, listed: Sequence[Wanted], *_: object) -> Book:
        """Finding a book in the cache means reading every rule file, which is too slow to do for each design."""
        return _book_for_design(self, _Listed(listed))


class _Listed(tuple[Wanted, ...]):
    """Equal to another with the same names, wherever they were written."""

    def __hash__(self) -> int:
        return hash(frozenset(wanted.name for wanted in self))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _Listed) and [each.name for each in self] == [each.name for each in other]


@lru_cache(maxsize=16)
def _book_for_design(side: Side, listed: _Listed) -> Book:
    return load_book(listed, [Wanted(side.edition)], side.rules, draft=True, inputs_from=side.inputs_from)


def sides(old: str, new: str, rules: Sequence[Path]) -> tuple[Side, Side]:
    _book_for_design.cache_clear()
    paths = {name: Path(name) for name in (old, new) if (Path(name) / EDITION_FILE).is_file()}
    library = Library([*rules, *paths.values()])
    first, second = (
        library.folder(paths[name]) if name in paths else library.named(name) or library.find(Wanted(name))
        for name in (old, new)
    )
    if _edition(library, first).edition.standard != _edition(library, second).edition.standard:
        raise error("diff.different_standards", old=first.name, new=second.name)
    return _side(library, first, second), _side(library, second, first)


def _edition(library: Library, folder: Folder) -> Folder:
    base = folder.edition.base
    return folder if folder.edition.standard or not base else library.find(Wanted(base.text, base.span))


def _side(library: Library, own: Folder, other: Folder) -> Side:
    edition, other_edition = _edition(library, own), _edition(library, other)
    excluded = other if other is not own and not other.edition.standard else None
    loaded = [folder for folder in library.folders.values() if folder is not excluded]
    used = [folder for folder in (*library.ancestry(edition), *library.overlays(edition)) if folder in loaded]
    lenders = (
        folder.path
        for folder in (*library.ancestry(other_edition), *library.overlays(other_edition))
        if folder not in used and any(isinstance(statement, st.Input) for statement in folder.statements)
    )
    rules = tuple(folder.path for folder in loaded if folder.external)
    return Side(own.name, edition.name, rules, tuple(lenders), tuple(folder.name for folder in library.newest()))

"""Finds editions and overlays on disk, and picks those that an audit asks for."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from pathlib import Path

from periksa.common.diagnostics import Problems, error
from periksa.common.files import read_source
from periksa.common.messages import quoted
from periksa.common.places import Source
from periksa.common.shipped import shipped
from periksa.language.expressions import Name
from periksa.language.parser import parse
from periksa.language.statements import Edition, Statement
from periksa.rulebook.locations import EDITION_FILE, VOCABULARY, Wanted, edition_folders, rule_files

MOST_BYTES = 1_000_000


@dataclass(eq=False)
class Folder:
    path: Path
    edition: Edition
    external: bool

    @property
    def name(self) -> str:
        return self.edition.name.text

    @property
    def names(self) -> tuple[str, ...]:
        return self.name, *self.edition.aliases

    @cached_property
    def statements(self) -> list[Statement]:
        return _parse_all(rule_files(self.path))


class Library:
    def __init__(self, extra: Sequence[Path] = ()) -> None:
        self.shipped = shipped("rules")
        self.folders: dict[str, Folder] = {}
        for root in dict.fromkeys((self.shipped, *extra)):
            paths = edition_folders(root)
            if not paths:
                help = f"give a folder that holds an {EDITION_FILE}, or whose subfolders do"
                raise error(f"there are no rules in {root}", help=help)
            for path in paths:
                if not any(path.samefile(folder.path) for folder in self.folders.values()):
                    self._add(Folder(path, _header(path), external=root != self.shipped))

    @cached_property
    def vocabulary(self) -> list[Statement]:
        return _parse_all(rule_files(self.shipped / VOCABULARY))

    @property
    def editions(self) -> list[Folder]:
        return [folder for folder in self.folders.values() if folder.edition.standard]

    def folder(self, path: Path) -> Folder:
        """The edition or overlay in this folder, whether or not it is one of the library's."""
        known = (folder for folder in self.folders.values() if path.samefile(folder.path))
        return next(known, None) or Folder(path, _header(path), external=True)

    def named(self, name: str) -> Folder | None:
        return next((folder for folder in self.folders.values() if _key(name) in map(_key, folder.names)), None)

    def find(self, wanted: Wanted) -> Folder:
        folder = self.named(wanted.name)
        if not folder or not folder.edition.standard:
            known = ", ".join(edition.name for edition in self.editions)
            raise error(f"there is no edition {quoted(wanted.name)}", wanted.span, f"the editions are {known}")
        return folder

    def choose(self, listed: Sequence[Wanted], instead: Sequence[Wanted]) -> list[Folder]:
        """One edition of each standard; those in `instead` replace the listed edition of their standard."""
        problems, chosen = Problems(), dict[str | None, Folder]()
        for names in (listed, instead):
            seen: dict[str | None, Folder] = {}
            for wanted in names:
                with problems.caught():
                    folder = self.find(wanted)
                    if (first := seen.setdefault(folder.edition.standard, folder)) is not folder:
                        message = f"{first.name} and {folder.name} are editions of one standard"
                        raise error(message, wanted.span, "keep one of them")
            chosen |= seen
        problems.raise_any()
        return list(chosen.values())

    def newest(self) -> list[Folder]:
        """The editions that are written in full, one for each standard."""
        full = [folder for folder in self.editions if not folder.edition.base]
        return list({folder.edition.standard: folder for folder in full}.values())

    def ancestry(self, folder: Folder) -> list[Folder]:
        """The edition that is written in full, then each that is based on the one before, ending with `folder`."""
        chain = [folder]
        while base := chain[0].edition.base:
            parent = self.find(Wanted(base.text, base.span))
            related = (f"{parent.name} is declared here", parent.edition.name.span)
            if parent in chain:
                help = "base it on an edition that is written in full"
                raise error(f"{parent.name} is based on itself", base.span, help, related)
            if parent.edition.standard != chain[0].edition.standard:
                message = f"{chain[0].name} and {parent.name} are not editions of one standard"
                raise error(message, base.span, f'write `of "{parent.edition.standard}"`', related)
            chain.insert(0, parent)
        return chain

    def overlays(self, folder: Folder) -> Iterator[Folder]:
        for overlay in self.folders.values():
            if not overlay.edition.standard and self._target(overlay.edition.base) is folder:
                yield overlay

    def passed_over(self, folder: Folder) -> list[Folder]:
        """The overlays on other editions of this standard, where this edition has none of its own."""
        alike = (each for each in self.editions if each.edition.standard == folder.edition.standard)
        return [] if any(self.overlays(folder)) else [overlay for each in alike for overlay in self.overlays(each)]

    def _target(self, base: Name | None) -> Folder:
        assert base
        return self.find(Wanted(base.text, base.span))

    def _add(self, folder: Folder) -> None:
        for name in folder.names:
            if first := self.named(name):
                related = ("first declared here", first.edition.name.span)
                raise error(f"{name} is declared twice", folder.edition.name.span, "rename this one", related)
        self.folders[folder.name] = folder


def folder_name(edition: str) -> str:
    return _key(edition).replace(" ", "-")


def _key(name: str) -> str:
    """`SNI 2847:2019`, `sni-2847-2019` and `SNI 03-2847-2019` are one name; 03 was once the field's prefix."""
    return " ".join(part for part in re.findall(r"[^\W\d_]+|\d+", name.casefold()) if part != "03")


def _header(folder: Path) -> Edition:
    headers = [statement for statement in _parse_all([folder / EDITION_FILE]) if isinstance(statement, Edition)]
    if len(headers) != 1:
        help = 'start it with one line such as: overlay "Our office" on "SNI 2847:2019"'
        raise error(f"{folder / EDITION_FILE} must name one edition or overlay", help=help)
    return headers[0]


def _parse_all(paths: Sequence[Path]) -> list[Statement]:
    problems, statements = Problems(), list[Statement]()
    for path in paths:
        with problems.caught():
            source = read_source(path, MOST_BYTES)
            statements += _parsed(source.name, source.text)
    problems.raise_any()
    return statements


@lru_cache(maxsize=1000)
def _parsed(name: str, text: str) -> list[Statement]:
    """The editions of one standard share most of their files, and a diff or a lint loads several."""
    return parse(Source(name, text))

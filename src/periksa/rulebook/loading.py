"""Gives the book for a choice of editions, from a cache where the rules and this program are unchanged.

Parsing and checking the rules is most of the time that a small audit takes; a cached book needs neither lark nor
networkx to be imported.
"""

import contextlib
import hashlib
import os
import sys
from collections.abc import Callable, Sequence
from functools import cache, partial
from pathlib import Path

from periksa.common.diagnostics import error
from periksa.common.shipped import PACKAGE, shipped
from periksa.rulebook.book import Book
from periksa.rulebook.cache import cached
from periksa.rulebook.locations import Wanted, edition_folders, rule_files

Loader = Callable[[Sequence[Wanted], Sequence[Wanted], Sequence[Path]], Book]


def load_book(
    listed: Sequence[Wanted] = (),
    instead: Sequence[Wanted] = (),
    rules: Sequence[Path] = (),
    draft: bool = False,
    inputs_from: Sequence[Path] = (),
) -> Book:
    """The book of the `listed` editions; with none at all, of the newest edition of each standard.

    A revision with `review` lines left is a draft. Its keeper may test and compare it, but it audits nothing.
    The inputs that the folders `inputs_from` declare are accepted too, so that both sides of a diff read one design.
    """
    names = [wanted.name for wanted in listed], [wanted.name for wanted in instead]
    key = _fingerprint(names, rules, inputs_from, draft)
    book = cached(key, lambda: _chosen(listed, instead, rules, draft, inputs_from, key))
    if (unreviewed := book.history.unreviewed) and not draft:
        edition, first = unreviewed[0]
        message = f"{edition} is a draft: {len(unreviewed)} of its rules are still to be reviewed"
        raise error(message, first.span, "`periksa rules lint` lists them; `periksa diff` works on a draft")
    return book


def _chosen(
    listed: Sequence[Wanted],
    instead: Sequence[Wanted],
    rules: Sequence[Path],
    draft: bool,
    inputs_from: Sequence[Path],
    asked: str,
) -> Book:
    from periksa.rulebook.assembly import assemble
    from periksa.rulebook.library import Library

    library = Library(rules)
    chosen = library.choose(listed, instead) or library.newest()
    used = {folder for edition in chosen for folder in (*library.ancestry(edition), *library.overlays(edition))}
    external = [folder for folder in library.folders.values() if folder.external]
    if external and used.isdisjoint(external) and not draft:
        edition = external[0].edition
        wanted = edition.name if edition.standard else edition.base or edition.name
        message = f"{edition.name.text} was loaded, but this audit would not use it"
        raise error(message, wanted.span, f'add --standard "{wanted.text}"')
    build = partial(assemble, library, chosen, [library.folder(path) for path in inputs_from])
    key = _fingerprint(([edition.name for edition in chosen], []), rules, inputs_from, draft)
    return build() if key == asked else cached(key, build)


def _fingerprint(names: object, rules: Sequence[Path], inputs_from: Sequence[Path], draft: bool) -> str:
    asked = sys.version, names, list(map(str, rules)), list(map(str, inputs_from)), draft and bool(rules)
    files = [file for root in (*rules, *inputs_from) for folder in edition_folders(root) for file in rule_files(folder)]
    return hashlib.sha256(repr((asked, _installation(), _digest(files))).encode()).hexdigest()[:32]


@cache
def _installation() -> str:
    """The shipped rules and the code that reads them, which are taken not to change while the program runs."""
    parts = ("common", "language", "rulebook")
    program = (path for part in parts for path in sorted((PACKAGE / part).rglob("*.*")))
    return _digest([*(path for path in program if path.suffix in (".py", ".lark")), *rule_files(shipped("rules"))])


def _digest(paths: Sequence[Path]) -> str:
    digest = hashlib.sha256()
    for path in paths:
        digest.update(os.fsencode(path))
        with contextlib.suppress(OSError), path.open("rb") as file:
            digest.update(hashlib.sha256(file.read(2_000_000)).digest())
    return digest.hexdigest()

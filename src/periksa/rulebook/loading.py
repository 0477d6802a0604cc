"""Gives the book for a choice of editions, from a cache where the rules and this program are unchanged.

Parsing and checking the rules is most of the time that a small audit takes; a cached book needs neither lark nor
networkx to be imported. The cache lies in the user's own folder and holds only what this module wrote.
"""

import contextlib
import hashlib
import os
import pickle
import sys
from collections.abc import Callable, Sequence
from functools import cache
from pathlib import Path

import platformdirs

from periksa.language.diagnostics import error
from periksa.rulebook.book import Book
from periksa.rulebook.locations import PACKAGE, Wanted, edition_folders, rule_files, shipped

Loader = Callable[[Sequence[Wanted], Sequence[Wanted], Sequence[Path]], Book]
_MOST_KEPT = 20
_in_memory: dict[str, Book] = {}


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
    key = _fingerprint(listed, instead, [*rules, *inputs_from], (draft and bool(rules), len(rules)))
    path = cache_folder() / f"{key}.book"
    book = _in_memory.pop(key, None) or _recalled(path)
    _in_memory[key] = book or _stored(path, _assembled(listed, instead, rules, draft, inputs_from))
    if len(_in_memory) > _MOST_KEPT:
        del _in_memory[next(iter(_in_memory))]  # the one that has gone unused the longest
    if (unreviewed := _in_memory[key].history.unreviewed) and not draft:
        edition, first = unreviewed[0]
        message = f"{edition} is a draft: {len(unreviewed)} of its rules are still to be reviewed"
        raise error(message, first.span, "`periksa rules lint` lists them; `periksa diff` works on a draft")
    return _in_memory[key]


def cache_folder() -> Path:
    return Path(os.environ.get("PERIKSA_CACHE") or platformdirs.user_cache_path("periksa", appauthor=False))


def _assembled(
    listed: Sequence[Wanted], instead: Sequence[Wanted], rules: Sequence[Path], draft: bool, inputs_from: Sequence[Path]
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
    return assemble(library, chosen, [library.folder(path) for path in inputs_from])


def _fingerprint(listed: Sequence[Wanted], instead: Sequence[Wanted], rules: Sequence[Path], manner: object) -> str:
    asked = (
        sys.version,
        manner,
        [wanted.name for wanted in listed],
        [wanted.name for wanted in instead],
        list(map(str, rules)),
    )
    files = [file for root in rules for folder in edition_folders(root) for file in rule_files(folder)]
    return hashlib.sha256(repr((asked, _installation(), _digest(files))).encode()).hexdigest()[:32]


@cache
def _installation() -> str:
    """The shipped rules and the code that reads them, which are taken not to change while the program runs."""
    program = (path for part in ("language", "rulebook") for path in sorted((PACKAGE / part).rglob("*.*")))
    return _digest([*(path for path in program if path.suffix in (".py", ".lark")), *rule_files(shipped("rules"))])


def _digest(paths: Sequence[Path]) -> str:
    digest = hashlib.sha256()
    for path in paths:
        digest.update(os.fsencode(path))
        with contextlib.suppress(OSError), path.open("rb") as file:
            digest.update(hashlib.sha256(file.read(2_000_000)).digest())
    return digest.hexdigest()


def _recalled(path: Path) -> Book | None:
    try:
        book = pickle.loads(path.read_bytes())
    except Exception:  # whatever is wrong with a cached book, building it again mends it
        return None
    with contextlib.suppress(OSError):
        path.touch()  # the books in use are the ones to keep
    return book if isinstance(book, Book) else None


def _stored(path: Path, book: Book) -> Book:
    with contextlib.suppress(OSError, RecursionError):
        path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        partial = path.with_suffix(f".{os.getpid()}")
        partial.write_bytes(pickle.dumps(book, pickle.HIGHEST_PROTOCOL))
        partial.replace(path)
        for stale in sorted(path.parent.glob("*.book"), key=lambda file: file.stat().st_mtime)[:-_MOST_KEPT]:
            stale.unlink()
    return book

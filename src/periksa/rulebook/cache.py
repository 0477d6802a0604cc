"""Keeps books that were built, in memory and in the user's own folder, which holds only what this module wrote."""

import contextlib
import os
import pickle
from collections.abc import Callable
from pathlib import Path

import platformdirs

from periksa.rulebook.book import Book

MOST_IN_MEMORY, MOST_ON_DISK = 20, 20
_in_memory: dict[str, Book] = {}


def cached(key: str, build: Callable[[], Book]) -> Book:
    path = cache_folder() / f"{key}.book"
    _in_memory[key] = book = _in_memory.pop(key, None) or _recalled(path) or _stored(path, build())
    if len(_in_memory) > MOST_IN_MEMORY:
        del _in_memory[next(iter(_in_memory))]  # the one that has gone unused the longest
    return book


def cache_folder() -> Path:
    return Path(os.environ.get("PERIKSA_CACHE") or platformdirs.user_cache_path("periksa", appauthor=False))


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
        partial.write_bytes(_pickled(book, path))
        partial.replace(path)
        for stale in sorted(path.parent.glob("*.book"), key=lambda file: file.stat().st_mtime)[:-MOST_ON_DISK]:
            stale.unlink()
    return book


def _pickled(book: Book, path: Path) -> bytes:
    """One book may be asked for in several ways, and to copy its file is far quicker than to pickle it again."""
    copies = (path.with_stem(key) for key, other in _in_memory.items() if other is book)
    stored = next((copy for copy in copies if copy.is_file()), None)
    return stored.read_bytes() if stored else pickle.dumps(book, pickle.HIGHEST_PROTOCOL)

"""Takes the public functions' arguments in any of their forms: one name or several, a path or its text."""

import os
from collections.abc import Iterable
from pathlib import Path

PathName = str | os.PathLike[str]
OneOrMoreNames = str | Iterable[str]
OneOrMorePaths = PathName | Iterable[PathName]


def names(given: OneOrMoreNames) -> list[str]:
    """Returns one name, or several, as a list."""
    return [given] if isinstance(given, str) else list(given)


def paths(given: OneOrMorePaths) -> list[Path]:
    """Returns one path, or several, as a list."""
    return [Path(given)] if isinstance(given, str | os.PathLike) else [Path(each) for each in given]


def check_type(value: object, wanted: type, given_by: str) -> None:
    """Tells a programmer who passes a path, say, which function gives what is wanted in its place."""
    if not isinstance(value, wanted):
        raise TypeError(f"expected what {given_by} returns, not {type(value).__name__}")


def unwatched(done: int, total: int) -> None:
    """Stands in where nobody asks to be told of progress."""

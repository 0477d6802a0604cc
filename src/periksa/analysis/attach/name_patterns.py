"""Matches names as a design writes them for a model: `Story3`, `B1*`, `Story2..Story9`, or several of these."""

import re
from collections.abc import Iterable, Sequence

from periksa.analysis.export_table import name_key
from periksa.common.diagnostics import did_you_mean, error
from periksa.design.tree import Scalar

_THROUGH = re.compile(r"\s*(?:\.{2,3}|…|–|\s-\s|\sto\s|\bs/d\b|\bs\.d\.?)\s*|-", re.IGNORECASE)
_MOST_LISTED = 20


def in_natural_order(names: Iterable[str]) -> list[str]:
    """Returns the names sorted with their numbers by value: B2 before B10."""
    return sorted(names, key=lambda name: re.sub(r"[0-9]+", lambda digits: digits[0].zfill(12), name.casefold()))


class NamePatterns:
    """The names of one sort in a model, in the order that a range follows."""

    def __init__(self, if_unknown: str, names: Sequence[str], ranges: bool = True, **values: object) -> None:
        """`if_unknown` is the code of the error for a `name` that fits nothing, and `values` are its other values."""
        self._if_unknown, self._values = if_unknown, values
        self._ranges = ranges
        self._names = [name for name in names if name]
        self._positions = {name_key(name): at for at, name in enumerate(self._names)}

    def __contains__(self, name: str) -> bool:
        return name_key(name) in self._positions

    def chosen(self, written: Scalar) -> list[str]:
        """Returns the names that the text stands for. A name may hold a comma, so the whole text is tried first."""
        if found := self._matching(written.text):
            return found
        parts = filter(None, (part.strip() for part in re.split("[,;]", written.text)))
        matches = {part: self._matching(part) for part in parts}
        if matches and all(matches.values()):
            return [name for found in matches.values() for name in found]
        is_list = any(matches.values())
        wrong = next(part for part, found in matches.items() if not found) if is_list else written.text
        help = did_you_mean(wrong, self._names) or did_you_mean("", self._names[:_MOST_LISTED], "model.it_has")
        raise error(self._if_unknown, written.span, help=help, related=(), name=wrong, **self._values)

    def _matching(self, text: str) -> list[str]:
        if text in self:
            return [self._names[self._positions[name_key(text)]]]
        if "*" in text:
            pieces = text.casefold().split("*")
            return [name for name in self._names if _fits(name.casefold(), pieces)]
        return self._in_range(text) if self._ranges else []

    def _in_range(self, text: str) -> list[str]:
        for mark in _THROUGH.finditer(text):
            ends = text[: mark.start()], text[mark.end() :]
            if all(end in self for end in ends):
                first, last = sorted(self._positions[name_key(end)] for end in ends)
                return self._names[first : last + 1]
        return []


def _fits(name: str, pieces: list[str]) -> bool:
    """Tells whether the name is these pieces with any text between them."""
    first, *middle, last = pieces
    at = len(first)
    for piece in middle:
        found = name.find(piece, at)
        if found < 0:
            return False
        at = found + len(piece)
    return name.startswith(first) and name[at:].endswith(last)

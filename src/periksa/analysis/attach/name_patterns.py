"""Names as a design writes them for a model: `Story3`, `B1*`, `Story2..Story9`, or several of these."""

import re
from collections.abc import Iterable, Sequence

from periksa.analysis.export_table import name_key
from periksa.common.diagnostics import did_you_mean, error
from periksa.common.messages import quoted
from periksa.design.tree import Scalar

_THROUGH = re.compile(r"\s*(?:\.{2,3}|…|–|\s-\s|\sto\s|\bs/d\b|\bs\.d\.?)\s*|-", re.IGNORECASE)


def in_natural_order(names: Iterable[str]) -> list[str]:
    """B2 before B10."""
    return sorted(names, key=lambda name: re.sub(r"[0-9]+", lambda digits: digits[0].zfill(12), name.casefold()))


class NamePatterns:
    def __init__(self, what: str, names: Sequence[str], ranges: bool = True) -> None:
        self._what, self._names, self._ranges = what, [name for name in names if name], ranges
        self._positions = {name_key(name): at for at, name in enumerate(self._names)}

    def __contains__(self, name: str) -> bool:
        return name_key(name) in self._positions

    def chosen(self, written: Scalar) -> list[str]:
        """A name may itself hold a comma or a dash, so the whole text is tried first."""
        if found := self._matching(written.text):
            return found
        parts = {part.strip(): self._matching(part.strip()) for part in re.split("[,;]", written.text) if part.strip()}
        if parts and all(parts.values()):
            return [name for found in parts.values() for name in found]
        wrong = next(part for part in parts if not parts[part]) if any(parts.values()) else written.text
        help = did_you_mean(wrong, self._names) or did_you_mean("", self._names[:20], "it has")
        raise error(
            f"the model has no {self._what} {quoted(wrong)}",
            written.span,
            help or "`periksa inspect` shows what the exports hold",
        )

    def _matching(self, text: str) -> list[str]:
        if text in self:
            return [self._names[self._positions[name_key(text)]]]
        if "*" in text:
            return [name for name in self._names if _fits(name.casefold(), text.casefold().split("*"))]
        for mark in _THROUGH.finditer(text) if self._ranges else ():
            ends = text[: mark.start()], text[mark.end() :]
            if all(end in self for end in ends):
                first, last = sorted(self._positions[name_key(end)] for end in ends)
                return self._names[first : last + 1]
        return []


def _fits(name: str, pieces: list[str]) -> bool:
    first, *middle, last = pieces
    at = len(first)
    for piece in middle:
        if (at := name.find(piece, at)) < 0:
            return False
        at += len(piece)
    return name.startswith(first) and name[at:].endswith(last)

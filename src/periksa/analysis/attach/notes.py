"""Gathers what a report must say about the model, each time with the members that it concerns."""

from collections.abc import Sequence

from periksa.common.diagnostics import Diagnostic, Where, note
from periksa.design.design import first_few


class Notes:
    """Notes in the order in which they arise, each once."""

    def __init__(self, where: Where = None) -> None:
        """`where` is the place of those that have none of their own: the design's `analysis` key."""
        self._where = where
        self.found: list[Diagnostic] = []

    def add(self, code: str, where: Where = None, /, **values: object) -> None:
        added = note(code, where or self._where, **values)
        if added not in self.found:
            self.found.append(added)

    def about(self, code: str, names: Sequence[str], /, **values: object) -> None:
        """Adds a note on these members or cases, unless there are none."""
        if names:
            self.add(code, names=first_few(names), **values)

"""What a report must say about the model, each time with the members that it concerns."""

from collections.abc import Sequence

from periksa.common.diagnostics import Diagnostic, note
from periksa.design.design import first_few


class Notes(list[Diagnostic]):
    def say(self, code: str, **values: str) -> None:
        if (said := note(f"model.{code}", **values)) not in self:
            self.append(said)

    def about(self, code: str, names: Sequence[str], **values: str) -> None:
        """Says nothing if there are no names."""
        if names:
            self.say(code, names=first_few(names), **values)

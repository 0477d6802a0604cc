"""Refuses a statement or a name that has lost a character to a NUL. In a comment or a log, a NUL does no harm."""

from functools import cached_property
from pathlib import Path

from periksa.common.diagnostics import error
from periksa.common.places import Place

LOST = "\N{REPLACEMENT CHARACTER}"  # what `read_chunks` gives for a NUL


class LostCharacters:
    """The guard of one file."""

    def __init__(self, file: str) -> None:
        self._file = file

    def refuse(self, text: str, line: int) -> None:
        """Raises an error if the text on that line held a NUL."""
        if LOST in text and not self._is_written_so:
            raise error("export.nul", Place(self._file, line))

    @cached_property
    def _is_written_so(self) -> bool:
        """Whether the file itself holds that character, as it does once an editor has garbled an accent in a name."""
        try:
            content = Path(self._file).read_bytes()
        except OSError:
            return False
        return any(LOST.encode(encoding) in content for encoding in ("utf-8", "utf-16-le", "utf-16-be"))

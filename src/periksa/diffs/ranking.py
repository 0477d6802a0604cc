"""Ranks the designs of a comparison. Their findings wait in a spool, so that memory holds little but the ranking."""

import contextlib
import pickle
import threading
import weakref
from collections.abc import Iterable
from pathlib import Path
from tempfile import SpooledTemporaryFile

from periksa.diffs.impact import DesignImpact, FindingChange, Impact
from periksa.report.output.temporary import explaining_temporary_files

MOST_IN_MEMORY = 16_000_000  # bytes; a larger spool moves to a temporary file


class Ranking:
    """The designs, worst hit first. Its spool lasts as long as it does, and several threads may read it."""

    def __init__(self, impacts: Iterable[Impact]) -> None:
        self._spool = SpooledTemporaryFile(MOST_IN_MEMORY)  # noqa: SIM115
        weakref.finalize(self, _discard, self._spool)
        self._reading = threading.Lock()
        self._offsets: dict[Path, int] = {}
        self.attached: set[Path] = set()  # the exports that the designs read
        designs = []
        for design, changes, files in impacts:
            self._store(design, changes)
            self.attached.update(file.resolve() for file in files[1:])
            designs.append(design)
        designs.sort(key=lambda design: design.rank)
        self.audited = [each for each in designs if not each.is_unread]
        # A workbook of forces lies beside the design that reads it, and is not a broken design.
        self.unread = [each for each in designs if each.is_unread and each.path.resolve() not in self.attached]

    def changes(self, design: DesignImpact) -> list[FindingChange]:
        """Returns the findings of one design that change, worst first."""
        with self._reading, explaining_temporary_files():
            self._spool.seek(self._offsets[design.path])
            changes: list[FindingChange] = pickle.load(self._spool)
        return changes

    def _store(self, design: DesignImpact, changes: list[FindingChange]) -> None:
        with explaining_temporary_files():
            self._offsets[design.path] = self._spool.tell()
            pickle.dump(changes, self._spool)
            self._spool.flush()


def _discard(spool: "SpooledTemporaryFile[bytes]") -> None:
    with contextlib.suppress(OSError):  # closing tries a failed write again, and that failure has been reported
        spool.close()

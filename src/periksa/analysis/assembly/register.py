"""Definitions spread over several tables and files, gathered by name."""

import math
from collections.abc import Iterator
from typing import Any

from periksa.analysis.export_table import ExportRow, name_key
from periksa.analysis.model import RawTable
from periksa.common.diagnostics import error
from periksa.common.messages import quoted

# Tables round their numbers, some to the millimetre.
_TOLERANCES = {"angle": 1e-3, "fc": 0.05}
_MILLIMETRES = 1.01
# ETABS renumbers unique names as a model is edited, and a member's design type need not match its slope.
_FIRST_WINS = frozenset({"unique", "kind", "load"})


class Register:
    """Records with the same name, merged. Two tables that disagree are from different models, and are refused.

    With `notes`, a number in dispute is instead noted there and becomes unknown.
    """

    def __init__(self, what: str, *keys: str, notes: list[str] | None = None) -> None:
        self._what, self._keys, self._notes = what, keys, notes
        self._disputes = 0
        self.records: list[ExportRow] = []
        self._rows: dict[tuple[str, ...], int] = {}
        self._places: list[dict[str, str]] = []

    def get(self, *names: str) -> ExportRow:
        row = self._rows.get(tuple(map(name_key, names)))
        return {} if row is None else self.records[row]

    def add(self, record: ExportRow, place: str) -> int:
        """Returns the row of the merged record."""
        row = self._rows.setdefault(tuple([name_key(record.get(key, "")) for key in self._keys]), len(self.records))
        if row == len(self.records):
            self.records.append(dict(record))
            self._places.append(dict.fromkeys(record, place))
            return row
        merged, places = self.records[row], self._places[row]
        for column, value in record.items():
            known = merged.setdefault(column, value)
            places.setdefault(column, place)
            if known != value and column not in _FIRST_WINS and not _agree(column, known, value):
                name = "/".join(filter(None, map(record.get, self._keys)))
                cause = (
                    f"the {column} of {self._what} {quoted(name)} is {_shown(column, known)} in {places[column]}, "
                    f"but {_shown(column, value)} in {place}"
                )
                if self._notes is None or not isinstance(value, float):
                    raise error(cause, help="export all the files from the same version of one model")
                merged[column] = math.nan
                if not self._disputes:
                    self._notes.append(f"{cause}; each {self._what} value that the files dispute is taken as unknown")
                self._disputes += 1
        return row


def _agree(column: str, one: Any, other: Any) -> bool:
    if isinstance(one, str):
        return name_key(one) == name_key(other)
    if isinstance(one, list):
        pairs = zip(one, other, strict=False)
        return len(one) == len(other) and all(a[0] == b[0] and abs(a[1] - b[1]) <= 1e-3 for a, b in pairs)
    gap = math.remainder(one - other, math.tau) if column == "angle" else one - other
    return bool(abs(gap) <= _TOLERANCES.get(column, _MILLIMETRES))


def _shown(column: str, value: Any) -> str:
    if isinstance(value, str):
        return quoted(value)
    if isinstance(value, list):
        return quoted(" + ".join(f"{factor:g} {case}" for case, factor in value))
    return f"{math.degrees(value):g}°" if column == "angle" else f"{value:g} {'MPa' if column == 'fc' else 'mm'}"


def records_of(parts: list[RawTable], *kinds: str) -> Iterator[tuple[ExportRow, RawTable]]:
    for part in parts:
        if part.found.kind in kinds:
            for record in part.table.records():
                yield record, part

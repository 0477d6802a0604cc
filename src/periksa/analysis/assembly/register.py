"""Gathers by name the definitions that are spread over several tables and files, and refuses those that disagree."""

import math
from typing import Any

from periksa.analysis.export_table import ExportRow, name_key
from periksa.analysis.files.known_tables import column_label
from periksa.analysis.raw_table import RowOrigin
from periksa.common.diagnostics import error, note
from periksa.common.messages import Joined, Message
from periksa.common.places import Place

# Tables round their numbers, some to the millimetre.
_LENGTH_TOLERANCE = 1.01
_TOLERANCES = {"angle": 1e-3, "fc": 0.05, "fy": 0.5, "fyt": 0.5, "factor": 1e-3, "mass": 0.01}
_UNITS = {"fc": "MPa", "fy": "MPa", "fyt": "MPa", "mass": "t"}  # the rest are lengths
# ETABS renumbers unique names as a model is edited, and a member's design type need not match its slope.
_FIRST_WINS = frozenset({"unique", "kind", "load"})


class Register:
    """Records with the same name, merged. Two tables that disagree are from different models, and are refused.

    `thing` is what a record describes, as `export.thing` words it, and `keys` are the columns that name one.
    A value in dispute becomes unknown instead, and the first such is noted on its table, if one of the two tables is
    optional or the register is `lenient`.
    """

    def __init__(self, thing: str, *keys: str, lenient: bool = False) -> None:
        self.records: list[ExportRow] = []
        self._thing, self._keys = thing, keys
        self._rows: dict[tuple[str, ...], int] = {}
        self._origins: list[dict[str, RowOrigin]] = []  # of each value of each record
        self._lenient = lenient
        self._has_noted = False

    def get(self, *names: str) -> ExportRow:
        """Returns the record of that name, or an empty one."""
        row = self._rows.get(tuple(map(name_key, names)))
        return {} if row is None else self.records[row]

    def row(self, *names: str) -> int:
        """Returns the row of the record of that name, or -1."""
        return self._rows.get(tuple(map(name_key, names)), -1)

    def place(self, row: int, column: str) -> Place:
        """Returns where a record's value in that column was first given."""
        return self._origins[row][column].place(column)

    def add(self, record: ExportRow, origin: RowOrigin) -> int:
        """Merges a record with any earlier one of its name, and returns the row of the result."""
        key = tuple([name_key(record.get(column, "")) for column in self._keys])
        row = self._rows.setdefault(key, len(self.records))
        if row == len(self.records):
            self.records.append(dict(record))
            self._origins.append(dict.fromkeys(record, origin))
            return row
        merged, origins = self.records[row], self._origins[row]
        for column, value in record.items():
            known = merged.setdefault(column, value)
            origins.setdefault(column, origin)
            if known != value and column not in _FIRST_WINS and not _agree(column, known, value):
                self._dispute(row, column, record, origin)
        return row

    def _dispute(self, row: int, column: str, record: ExportRow, origin: RowOrigin) -> None:
        """Refuses a value that differs from the one known, or else makes it unknown."""
        place, known = origin.place(column), self.records[row][column]
        if known == "" or known != known:  # it is in dispute already
            return
        values: dict[str, Any] = {
            "column": column_label(column),
            "thing": Message(f"export.thing.{self._thing}"),
            "name": "/".join(record[key] for key in self._keys if record.get(key)),
            "value": _shown(column, record[column]),
            "other": _shown(column, known),
            "other_place": self.place(row, column),
        }
        if not (self._lenient or origin.found.is_optional or self._origins[row][column].found.is_optional):
            raise error("export.disagreement", place, **values)
        self.records[row][column] = math.nan if isinstance(known, float) else ""
        if not self._has_noted:
            origin.found.diagnostics.append(note("export.disputed_size", place, **values))
            self._has_noted = True


def full_name(record: ExportRow) -> str:
    """Returns the name of a member or an area: its label, after its story if it has one."""
    return f"{record['story']}/{record['label']}" if record.get("story") else str(record["label"])


def _agree(column: str, one: Any, other: Any) -> bool:
    """Tells whether two values are the same, but for spelling and rounding."""
    if isinstance(one, str):
        return name_key(one) == name_key(other)
    if isinstance(one, list):  # the terms of a combination, sorted
        return len(one) == len(other) and all(map(_same_term, one, other))
    gap = math.remainder(one - other, math.tau) if column == "angle" else one - other
    return bool(abs(gap) <= _TOLERANCES.get(column, _LENGTH_TOLERANCE))


def _same_term(one: tuple[str, float], other: tuple[str, float]) -> bool:
    (case, factor), (other_case, other_factor) = one, other
    return case == other_case and _agree("factor", factor, other_factor)


def _shown(column: str, value: Any) -> Message:
    if isinstance(value, str):
        return Message("export.value.quoted", text=value)
    if isinstance(value, list):
        terms = [Message("export.value.term", factor=factor, case=case) for case, factor in value]
        return Message("export.value.quoted", text=Joined(" + ", terms))
    if column == "angle":
        return Message("export.value.angle", degrees=math.degrees(value))
    return Message("export.value.amount", value=value, unit=_UNITS.get(column, "mm"))

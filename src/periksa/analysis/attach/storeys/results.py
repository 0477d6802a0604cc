"""Picks out of a model's tables one value for each of a design's storeys."""

from collections.abc import Sequence

import numpy as np

from periksa.analysis.export_table import ExportTable, name_key
from periksa.common.arrays import Floats, Mask


class StoreyResults:
    """The storeys of a design, lowest first. A result is NaN for one that the table lacks."""

    def __init__(self, names: Sequence[str]) -> None:
        self.names = names
        self._positions = {name_key(name): at for at, name in enumerate(names)}

    def __len__(self) -> int:
        return len(self.names)

    def position(self, name: str) -> int:
        """Returns which storey has this name, or -1."""
        return self._positions.get(name_key(name), -1)

    def extreme(self, table: ExportTable, column: str, rows: Mask, takes_greatest: bool = True) -> Floats:
        """Returns each storey's greatest, or least, magnitude among these rows."""
        names = table.names["story"]
        positions = np.array([self.position(name) for name in names.values], np.intp)[names.codes[rows]]
        extremes = np.full(len(self) + 1, np.nan)  # the last takes the rows of other storeys
        (np.fmax if takes_greatest else np.fmin).at(extremes, positions, np.abs(table[column][rows]))
        return extremes[:-1]

    def total(self, table: ExportTable, column: str, cases: Sequence[str]) -> Floats:
        """Returns the sum of these cases in each storey."""
        terms = [self.extreme(table, column, table.names["case"].among(case)) for case in cases]
        return sum(terms, np.zeros(len(self)))

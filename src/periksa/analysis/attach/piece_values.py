"""Gives a member one value where a design gives its pieces several."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from periksa.common.arrays import Floats, Rows
from periksa.design.export_rules.types import piece_rules
from periksa.design.tables import Catalogue
from periksa.rulebook.symbols import Symbol
from periksa.rulebook.types import NONE, Record


def settle_pieces(
    symbol: Symbol, values: Floats, pieces: Rows, firsts: Rows, catalogue: Catalogue
) -> Iterator[list[int]]:
    """Writes each member's value into the row of its first piece, and yields the rows of those whose pieces differ.

    `pieces` are the rows of `values` for the pieces that some entry describes, each beside its member's in `firsts`.
    """
    if symbol.name in piece_rules().lengths:
        return
    own, first = values[pieces], values[firsts]
    is_unsettled = np.isin(firsts, firsts[(own != first) & ~(np.isnan(own) & np.isnan(first))])
    of_member = defaultdict(list)
    for piece, member in zip(pieces[is_unsettled].tolist(), firsts[is_unsettled].tolist(), strict=True):
        of_member[member].append(piece)
    for member, rows in of_member.items():
        given = values[rows]
        values[member] = _weakest(symbol, given[~np.isnan(given)].tolist(), catalogue)
        if (given != given[0]).any():
            yield [member, *rows]


def _weakest(symbol: Symbol, given: list[float], catalogue: Catalogue) -> float:
    if not given:
        return np.nan
    if symbol.name in piece_rules().least:
        return min(given)
    if symbol.name in piece_rules().greatest:
        return max(given)
    if not isinstance(symbol.type, Record):
        return given[0]
    if NONE in given:
        return NONE
    if symbol.type.name == "bars":
        return min(given, key=lambda code: sum(bar.area for bar in catalogue[code].each))
    spaced = {code: catalogue[code] for code in given}
    are_counted = all(each.count for each in spaced.values())  # or else the rules' default decides how many
    steel = {code: each.bar.area / each.spacing * (each.count if are_counted else 1) for code, each in spaced.items()}
    return min(given, key=steel.__getitem__)

"""Recomputes each claim. Claims never feed a check."""

import math
from typing import NamedTuple

from periksa.design.claims import Claimed
from periksa.engine.columns import Cause
from periksa.engine.evaluator import Evaluator
from periksa.engine.row_evaluator import RowFormulas
from periksa.rulebook.functions.arithmetic import TOLERANCE
from periksa.rulebook.symbols import BoundName
from periksa.rulebook.types import Measure

AGREEMENT = 0.02


class Claim(NamedTuple):
    claimed: Claimed
    element: str
    path: BoundName | None  # of `support.x`, the end that agrees least
    computed: float | None
    agrees: bool | None  # None where it cannot be computed
    causes: list[Cause]


def recompute(claimed: Claimed, evaluator: Evaluator) -> Claim:
    element = evaluator.tables.element_name(claimed.kind, claimed.row)
    row = RowFormulas(evaluator, claimed.kind, claimed.row)
    claims = [Claim(claimed, element, None, None, None, [])] if not claimed.paths else []
    for path in claimed.paths:
        column = row.read(path)
        value = float(column.values[0])
        known = not math.isnan(value)
        agrees = _agrees(claimed, path, value) if known else None
        claims.append(Claim(claimed, element, path, value if known else None, agrees, [c for c, _ in column.causes]))
    return max(
        claims, key=lambda claim: ((True, None, False).index(claim.agrees), abs((claim.computed or 0) - claimed.value))
    )


def _agrees(claimed: Claimed, path: BoundName, value: float) -> bool:
    if not isinstance(path.symbol.type, Measure):
        return value == claimed.value
    return abs(value - claimed.value) <= max(AGREEMENT * abs(value), claimed.last_digit / 2) * (1 + TOLERANCE)

"""Recomputes the figures that a designer claims. Claims never feed a check."""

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
    """A claimed figure beside the computed one."""

    claimed: Claimed
    element: str
    path: BoundName | None  # of `support.x`, the end that agrees least
    computed: float | None
    agrees: bool | None  # None where it cannot be computed
    causes: list[Cause]


def recompute(claimed: Claimed, evaluator: Evaluator) -> Claim:
    """Returns a claim with its computed value: of several places, the one that agrees least."""
    element = evaluator.tables.element_name(claimed.kind, claimed.row)
    if not claimed.paths:
        return Claim(claimed, element, None, None, None, [])
    row, claims = RowFormulas(evaluator, claimed.kind, claimed.row), []
    for path in claimed.paths:
        column = row.read(path)
        value, causes = float(column.values[0]), [cause for cause, _ in column.causes]
        if math.isnan(value):
            claims.append(Claim(claimed, element, path, None, None, causes))
        else:
            claims.append(Claim(claimed, element, path, value, agrees(claimed, path, value), causes))
    return max(claims, key=_disagreement)


def _disagreement(claim: Claim) -> tuple[int, float]:
    return (True, None, False).index(claim.agrees), abs((claim.computed or 0) - claim.claimed.value)


def agrees(claimed: Claimed, path: BoundName, value: float) -> bool:
    """Tells whether a claim agrees with the value that is computed."""
    if not isinstance(path.symbol.type, Measure):
        return value == claimed.value
    return abs(value - claimed.value) <= max(AGREEMENT * abs(value), claimed.last_digit / 2) * (1 + TOLERANCE)

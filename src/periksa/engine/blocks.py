"""Works through long columns a block at a time, and tests masks cheaply."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from periksa.common.arrays import Mask, Rows

BLOCK = 1 << 16  # rows: few enough that the steps of a formula stay in the processor's cache

Chosen = Rows | slice  # some rows of a table


def blockwise(compute: Callable[[slice], NDArray[Any]], size: int) -> NDArray[Any]:
    """Returns the values of `size` rows, computed block by block. Only the result is ever as long as the table."""
    first = compute(slice(0, BLOCK))
    if size <= BLOCK:
        return first
    values = np.empty(size, first.dtype)
    values[:BLOCK] = first
    for start in range(BLOCK, size, BLOCK):
        values[start : start + BLOCK] = compute(slice(start, start + BLOCK))
    return values


# On the short columns of a small design, counting takes a quarter of the time of numpy's own `any` and `all`.


def any_of(mask: Mask) -> bool:
    return bool(np.count_nonzero(mask))


def all_of(mask: Mask) -> bool:
    return bool(np.count_nonzero(mask) == len(mask))

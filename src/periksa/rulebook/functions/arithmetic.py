"""Offers the rules their functions of numbers, which work row by row."""

from collections.abc import Callable
from functools import reduce
from typing import Any, Literal, NamedTuple

import numpy as np

TOLERANCE = 1e-9  # a limit met this nearly is met; it also keeps 3.0000000001 bars from rounding up to 4


class Arithmetic(NamedTuple):
    """A function of one number or of `several`, and how the dimension of its result follows from theirs."""

    compute: Callable[..., Any]
    dimension: Literal["same", "root", "plain"]
    several: bool = False


ARITHMETIC = {
    "min": Arithmetic(lambda *values: reduce(np.minimum, values), "same", several=True),
    "max": Arithmetic(lambda *values: reduce(np.maximum, values), "same", several=True),
    "abs": Arithmetic(np.abs, "same"),
    "sqrt": Arithmetic(np.sqrt, "root"),
    "floor": Arithmetic(lambda x: np.floor(x + TOLERANCE), "plain"),
    "ceil": Arithmetic(lambda x: np.ceil(x - TOLERANCE), "plain"),
    "sin": Arithmetic(np.sin, "plain"),
    "cos": Arithmetic(np.cos, "plain"),
    "tan": Arithmetic(np.tan, "plain"),
    "atan": Arithmetic(np.arctan, "plain"),
    "log10": Arithmetic(np.log10, "plain"),
}

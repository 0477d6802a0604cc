"""Finds many one-dimensional roots at once, each kept inside its bracket."""

from collections.abc import Callable

import numpy as np

from periksa.common.arrays import Floats, Rows

_MAX_STEPS = 200
_RESOLUTION = 4 * np.finfo(np.float64).eps


def bracketed_root(
    f: Callable[[Floats, Rows], Floats], low: Floats, high: Floats, tolerance: float, ends: Floats | None = None
) -> Floats:
    """Returns, for each row, the x between `low` and `high` at which |f| <= `tolerance`, or at which f changes sign.

    It is NaN if f keeps its sign, if f is NaN on the way, or if the steps run out. `ends` holds f at `low`
    and at `high`, where those are already known.

    `f(x, rows)` is asked only about the rows still unsolved. The method is Chandrupatla's: inverse quadratic
    interpolation where the last three points allow it, and bisection elsewhere.
    """
    rows = np.arange(len(low))
    if ends is None:
        ends = f(np.concatenate([low, high]), np.concatenate([rows, rows])).reshape(2, -1)
    f_low, f_high = ends
    root = np.where(abs(f_low) <= tolerance, low, np.where(abs(f_high) <= tolerance, high, np.nan))
    rows = np.flatnonzero(np.isnan(root) & (f_low * f_high < 0))

    # The root stays between the newest point `a` and the far end `b`; `c` is the point last given up.
    a, fa, b, fb = low[rows], f_low[rows], high[rows], f_high[rows]
    step = fa / (fa - fb)
    for _ in range(_MAX_STEPS):
        if rows.size == 0:
            break
        x = a + step * (b - a)
        fx = f(x, rows)
        same_side = (fx > 0) == (fa > 0)
        c, fc, b, fb = np.where(same_side, (a, fa, b, fb), (b, fb, a, fa))
        is_closed = (abs(b - x) <= _RESOLUTION * abs(x)) & ~np.isnan(fx)
        solved = (abs(fx) <= tolerance) | is_closed
        root[rows[solved]] = x[solved]
        unsolved = ~solved & ~np.isnan(fx)
        rows = rows[unsolved]
        a, fa, b, fb, c, fc = np.array((x, fx, b, fb, c, fc))[:, unsolved]
        with np.errstate(divide="ignore", invalid="ignore"):
            xi, rise = (a - b) / (c - b), (fa - fb) / (fc - fb)
            quadratic = fa / (fb - fa) * fc / (fb - fc) + (c - a) / (b - a) * fa / (fc - fa) * fb / (fc - fb)
            step = np.where((rise**2 < xi) & ((1 - rise) ** 2 < 1 - xi), quadratic, 0.5)
    return root

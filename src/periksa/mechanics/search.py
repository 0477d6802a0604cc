"""Finds the point of a surface that carries a given P and resists a moment on a given bearing."""

import numpy as np

from periksa.common.arrays import Floats, Mask, Rows
from periksa.mechanics.compatibility import PURE_TENSION, SQUASH
from periksa.mechanics.roots import bracketed_root
from periksa.mechanics.surface import Surface, SurfacePoints, wrapped

_TOLERANCE = 1e-10  # on the axial force, as a share of the span from pure tension to the squash load
_BEARING_TOLERANCE = 1e-9
_NEWTON_STEPS = 40
_LONGEST_TURN = 0.3
_NUDGE = 1e-7  # for derivatives by finite difference
_SLACK = 1e3  # on both tolerances, for a bracket that has closed to the last digit
_SCAN = np.linspace(0, 1, 257)
_SCAN_STRIDES = (256, 64, 16, 4, 1)
_SCAN_ROWS = 4096  # at one time, to bound the memory


def locate(surface: Surface, P: Floats, load: Floats) -> SurfacePoints:
    """Returns the exact point for each row, the weakest if there are several, and NaN if none can be verified."""
    point = newton(surface, P, load)
    rows = np.flatnonzero(np.isnan(point.stage))
    if rows.size:
        point.bearing[rows], point.stage[rows] = bracket(surface, P[rows], load[rows])
    if surface.reduction.slope == 0:
        return point

    # A compression-controlled point is the deepest there can be, and so the weakest.
    may_have_weaker = (P > 0) & (surface.phi(point.stage) > surface.reduction.phi_compression)
    if may_have_weaker.any():
        low, high = surface.fold_range
        may_have_weaker &= (low <= P) & (high >= P)
    doubtful = np.flatnonzero((P > 0) & (np.isnan(point.stage) | may_have_weaker))
    for start in range(0, len(doubtful), _SCAN_ROWS):
        rows = doubtful[start : start + _SCAN_ROWS]
        known = SurfacePoints(point.bearing[rows], point.stage[rows])
        point.bearing[rows], point.stage[rows] = deepest(surface, P[rows], load[rows], known)
    return point


def newton(surface: Surface, P: Floats, load: Floats) -> SurfacePoints:
    """Solves for bearing and stage together by Newton's method, from the chart. Rows that do not converge are NaN."""

    def errors(bearing: Floats, stage: Floats, rows: Rows) -> Floats:
        return _errors(surface, SurfacePoints(bearing, stage), P[rows], load[rows])

    solution = SurfacePoints(np.full(len(P), np.nan), np.full(len(P), np.nan))
    rows = np.arange(len(P))
    bearing, stage = surface.estimate(P, load)
    longest, turn = np.full(len(P), _LONGEST_TURN), np.zeros(len(P))
    for _ in range(_NEWTON_STEPS):
        error = errors(bearing, stage, rows)
        solved = _within_tolerance(error)
        solution.bearing[rows[solved]], solution.stage[rows[solved]] = bearing[solved], stage[solved]
        if solved.all():
            break
        rows, error = rows[~solved], error[:, ~solved]
        bearing, stage, longest, last_turn = np.array([bearing, stage, longest, turn])[:, ~solved]

        nudge = _NUDGE * stage * (1 - stage)
        nudged = errors(np.append(bearing + _NUDGE, bearing), np.append(stage, stage + nudge), np.append(rows, rows))
        by_bearing = (nudged[:, : len(rows)] - error) / _NUDGE
        by_stage = (nudged[:, len(rows) :] - error) / nudge
        with np.errstate(divide="ignore", invalid="ignore"):
            # The load's bearing grows with the normal's, so the size of the slope is all that is needed.
            turn = np.nan_to_num(_cross(by_stage, error) / -abs(_cross(by_bearing, by_stage)))
            # Full steps can hop to and fro across a kink for ever, so a step back goes at most half way.
            back = turn * np.sign(last_turn) < 0
            longest = np.where(back, abs(last_turn) / 2, np.minimum(1.5 * longest, _LONGEST_TURN))
            turn = turn.clip(-longest, longest)
            advance = np.nan_to_num(-(error[0] + by_bearing[0] * turn) / by_stage[0])
        bearing = bearing + turn
        stage = stage + advance.clip(-stage / 2, np.minimum(stage, (SQUASH - stage) / 2))
    return solution


def bracket(surface: Surface, P: Floats, load: Floats) -> SurfacePoints:
    """Solves by one bracketed search inside another: slow, but it cannot diverge. A row on a fold's jump is NaN.

    Within the axial limits the skew is under a right angle, so the bearing lies within a right angle of the load.
    """

    def stage_at(bearing: Floats, rows: Rows) -> Floats:
        normal, wanted = surface.normal(bearing), P[rows]

        def excess(stage: Floats, inner: Rows) -> Floats:
            return surface.phi(stage) * surface.model.resultants(normal[:, inner], stage).P - wanted[inner]

        ends = np.full(len(rows), PURE_TENSION), np.full(len(rows), SQUASH)
        return bracketed_root(excess, *ends, _TOLERANCE / _SLACK * surface.model.span)

    def miss(bearing: Floats, rows: Rows) -> Floats:
        _, skew = surface.at(bearing, stage_at(bearing, rows))
        return bearing + skew - load[rows]

    bearing = bracketed_root(miss, load - np.pi / 2, load + np.pi / 2, _BEARING_TOLERANCE)
    point = SurfacePoints(bearing, stage_at(bearing, np.arange(len(P))))
    return SurfacePoints(*np.where(_within_tolerance(_errors(surface, point, P, load) / _SLACK), point, np.nan))


def deepest(surface: Surface, P: Floats, load: Floats, known: SurfacePoints) -> SurfacePoints:
    """Returns the point with the largest Pn for which phi·Pn = P > 0, given one `known` solution or NaN.

    Phi·Mn is P times the eccentricity, which shrinks as Pn grows, so the largest Pn is the weakest point. It is sought
    on the nominal surface, which never folds, going down from the largest Pn that phi allows.
    """
    nominal, reduction = surface.nominal, surface.reduction
    tolerance = _TOLERANCE * surface.model.span

    def phi_at(Pn: Floats, rows: Rows) -> Floats:
        return surface.phi(locate(nominal, Pn, load[rows]).stage)

    phi = np.full((len(P), len(_SCAN)), np.nan)
    phi[:, -1] = surface.phi(known.stage)
    top = np.minimum(P / reduction.phi_compression, nominal.axial_limits[1])
    bottom = P / np.nan_to_num(phi[:, -1], nan=reduction.phi_tension)
    trials = top[:, None] + (bottom - top)[:, None] * _SCAN
    enough = (P + tolerance)[:, None] / trials  # a trial whose phi exceeds this lies above a root
    for stride in _SCAN_STRIDES:
        # Phi only grows as Pn falls, so each trial solved clears some of those below it.
        cleared = np.fmax.accumulate(phi, axis=1) > enough
        past_a_root = np.logical_or.accumulate(phi <= enough, axis=1)
        rows, columns = np.nonzero((np.isnan(phi) & ~cleared & ~past_a_root)[:, ::stride])
        columns *= stride
        # An unsolved trial ends the scan, and then fails the bracket below.
        phi[rows, columns] = np.nan_to_num(phi_at(trials[rows, columns], rows))

    first = (phi <= enough).argmax(axis=1)
    rows = np.flatnonzero((first < len(_SCAN) - 1) | np.isnan(known.stage))
    ends = trials[rows, first[rows]], trials[rows, np.maximum(first[rows] - 1, 0)]
    Pn = bracketed_root(lambda Pn, inner: phi_at(Pn, rows[inner]) * Pn - P[rows[inner]], *ends, tolerance)

    point = np.array(known)
    point[:, rows] = np.nan
    rows, Pn = rows[~np.isnan(Pn)], Pn[~np.isnan(Pn)]
    point[:, rows] = locate(nominal, Pn, load[rows])
    return SurfacePoints(*point)


def _errors(surface: Surface, point: SurfacePoints, P: Floats, load: Floats) -> Floats:
    carried, skew = surface.at(*point)
    return np.array([(carried - P) / surface.model.span, wrapped(point.bearing + skew - load)])


def _within_tolerance(error: Floats) -> Mask:
    within: Mask = (abs(error[0]) <= _TOLERANCE) & (abs(error[1]) <= _BEARING_TOLERANCE)
    return within


def _cross(a: Floats, b: Floats) -> Floats:
    product: Floats = a[0] * b[1] - a[1] * b[0]
    return product

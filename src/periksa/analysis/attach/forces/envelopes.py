"""Reads force rows as ranges: a Max row and its Min row become one, and a row that acts together is its own range."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from periksa.analysis.export_table import ExportTable, TextColumn, run_starts
from periksa.common.arrays import Floats, Mask, Rows

Components = dict[str, Floats]


class Ranges(NamedTuple):
    """Forces in order of member, variant and station. Where no row is an envelope, `low` is `high`."""

    member: Rows
    variant: Rows  # a case, or one step of it
    station: Floats
    repeat: Rows  # a meshed member has two rows at some stations
    high: Components
    low: Components

    def at(self, rows: Rows) -> "Ranges":
        """Returns some of them."""
        high = {name: values[rows] for name, values in self.high.items()}
        low = high if self.low is self.high else {name: values[rows] for name, values in self.low.items()}
        return Ranges(self.member[rows], self.variant[rows], self.station[rows], self.repeat[rows], high, low)

    @property
    def runs(self) -> Rows:
        """Where the stations of each member and variant begin."""
        return run_starts(self.member * (self.variant.max(initial=0) + 1) + self.variant)

    @property
    def sides(self) -> tuple[Components, ...]:
        """The high and the low components, or the one set that is both."""
        return (self.high,) if self.low is self.high else (self.high, self.low)


class Variant(NamedTuple):
    """A case, or one step of it."""

    case: str
    name: str


def ranges_of(forces: ExportTable, chosen: Mask, columns: Mapping[str, str]) -> tuple[Ranges, list[Variant]]:
    """Returns the chosen rows as ranges of the inputs in `columns`, and the variants that they point into.

    A Max row without its Min leaves that side unknown, so its checks are missing unless they fail.
    """
    rows = np.flatnonzero(chosen)
    variant, variants = _variants(forces, rows)
    ends = forces.names.get("location")
    station: Floats = (ends.among("top", "right").astype(float) if ends is not None else forces["station"])[rows]
    member = forces["member"][rows].astype(np.intp)
    tenths = np.round(np.nan_to_num(station) * 10).astype(np.int64)
    tenths -= tenths.min(initial=0)
    # One number for each member, variant and station, which sorts them in that order.
    place = (member * len(variants) + variant) * (tenths.max(initial=0) + 1) + tenths

    is_signed = ~forces.names["case_type"].among("spectrum")[rows]
    is_max, is_min = (forces.names["step"].among(step)[rows] & is_signed for step in ("max", "min"))
    upper, lower, repeat = _paired(place, is_max, is_min)
    either = np.where(upper < 0, lower, upper)
    is_magnitude = ~forces["concurrent"][rows] & ~is_max & ~is_min  # as of a spectrum, which acts with either sign
    by_magnitude = np.flatnonzero(is_magnitude[either])

    def side(picked: Rows, sign: int) -> Components:
        absent = np.flatnonzero(picked < 0)
        source = rows[picked]
        found = {name: forces[column][source] for name, column in columns.items()}
        for values in found.values():
            values[absent] = np.nan
            values[by_magnitude] = sign * np.abs(values[by_magnitude])
        return found

    high = side(upper, 1)
    low = high if forces["concurrent"][rows].all() else side(lower, -1)
    return Ranges(member[either], variant[either], station[either], repeat, high, low), variants


def _variants(forces: ExportTable, rows: Rows) -> tuple[Rows, list[Variant]]:
    """Returns the variant of each of these rows, and the variants."""
    cases: TextColumn = forces.names["case"]
    steps = np.where(forces.names["step"].among("step")[rows], np.nan_to_num(forces["step_number"][rows]), 0)
    numbers, step = np.unique(steps, return_inverse=True) if steps.any() else (np.zeros(1), 0)
    codes = cases.codes[rows].astype(np.intp) * len(numbers) + step
    is_used = np.bincount(codes) > 0
    variants = []
    for code in np.flatnonzero(is_used):
        case, number = cases.values[code // len(numbers)], numbers[code % len(numbers)]
        variants.append(Variant(case, f"{case} #{number:g}" if number else case))
    return (np.cumsum(is_used) - 1)[codes], variants


def _paired(place: Rows, is_max: Mask, is_min: Mask) -> tuple[Rows, Rows, Rows]:
    """Returns the rows that give the high and the low side of each range, or -1, and its count at its place."""
    order = np.argsort(place, kind="stable")
    upper, lower = order[~is_min[order]], order[~is_max[order]]
    places = place[upper], place[lower]
    if np.array_equal(*places):
        return upper, lower, _repeats(places[0])
    repeats = [_repeats(each) for each in places]
    most = max(each.max(initial=0) for each in repeats) + 1
    keys = [at * most + each for at, each in zip(places, repeats, strict=True)]
    every = np.union1d(*keys)
    paired = np.full((2, len(every)), -1)
    for found, rows, each in zip(paired, (upper, lower), keys, strict=True):
        found[np.searchsorted(every, each)] = rows
    return paired[0], paired[1], every % most


def _repeats(places: Rows) -> Rows:
    """Returns, for each of these sorted places, how often it has come before."""
    starts = run_starts(places)
    return np.arange(len(places)) - starts.repeat(np.diff(starts, append=len(places)))

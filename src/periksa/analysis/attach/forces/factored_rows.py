"""Makes factored rows from ranges. Their components do not act together, so each unfavourable pairing is a row."""

from collections.abc import Sequence
from itertools import product
from typing import NamedTuple

import numpy as np

from periksa.analysis.attach.forces.envelopes import Components, Ranges, Variant
from periksa.common.arrays import Floats, Mask, Rows
from periksa.design.export_rules.frames import frame_rules

_WORDS = ("", "max", "min")  # how a row's name tells of a component that is constant, taken high, or taken low


class ForceRows(NamedTuple):
    """Rows for one table of a design."""

    parent: Rows
    values: Components
    cases: Rows  # into `names`
    names: list[str]
    stations: Rows | None = None  # into `station_names`
    station_names: tuple[str, ...] = ()


def paired_rows(
    ranges: Ranges, parent: Rows, variants: list[Variant], both_ways: Sequence[str]
) -> tuple[ForceRows, list[str]]:
    """Returns a row for each pairing of the extremes of `both_ways`, and the cases that needed pairing."""
    high, low = ranges.high, ranges.low
    names = [variant.name for variant in variants]
    order = np.argsort(parent, kind="stable")
    if low is high:
        return ForceRows(parent[order], ranges.at(order).high, ranges.variant[order], names), []
    varies = {name: (high[name] != low[name]) & ~(np.isnan(high[name]) & np.isnan(low[name])) for name in high}

    # Each choice says which of `both_ways` are taken low. A range has those that give rows which differ.
    choices = np.array(list(product((False, True), repeat=len(both_ways))), np.bool_)
    is_wanted = np.ones((len(parent), len(choices)), np.bool_)
    for at, name in enumerate(both_ways):
        is_wanted &= varies[name][:, None] | ~choices[:, at]
    rows, choice = np.nonzero(is_wanted[order])
    rows = order[rows]

    values = {name: greatest[rows] for name, greatest in _by_magnitude(ranges, varies, both_ways).items()}
    suffix_of_row = np.zeros(len(rows), np.intp)  # a digit for each of `both_ways`, into _WORDS
    for at, name in enumerate(both_ways):
        takes_low = choices[choice, at]
        values[name] = np.where(takes_low, low[name][rows], high[name][rows])
        suffix_of_row = suffix_of_row * len(_WORDS) + varies[name][rows] * (1 + takes_low)

    suffixes = [
        ", ".join(f"{name} {word}" for name, word in zip(both_ways, words, strict=True) if word)
        for words in product(_WORDS, repeat=len(both_ways))
    ]
    labels = [f"{name}: {suffix}" if suffix else name for name in names for suffix in suffixes]
    label_of_row = ranges.variant[rows] * len(suffixes) + suffix_of_row
    is_range = np.logical_or.reduce(list(varies.values()))
    enveloped = [variants[at].case for at in np.flatnonzero(np.bincount(ranges.variant[is_range]))]
    return ForceRows(parent[rows], {name: values[name] for name in high}, label_of_row, labels), enveloped


def _by_magnitude(ranges: Ranges, varies: dict[str, Mask], both_ways: Sequence[str]) -> Components:
    """Returns the extreme of greater magnitude, for each component that is not tried both ways."""
    high, low, far_suffix = ranges.high, ranges.low, frame_rules().far_suffix

    def greatest(name: str) -> Floats:
        extreme = np.where(np.abs(high[name]) >= np.abs(low[name]), high[name], low[name])
        # Where half a range is unknown, the half that is known may already fail.
        return np.where(np.isnan(extreme), high[name], extreme)

    found = {name: greatest(name) for name in high if name not in both_ways}
    for name, far in found.items():
        near = name.removesuffix(far_suffix)
        if near != name:
            # Whether the two ends bend the same way is unknown, and single curvature is the worse.
            same_way = np.copysign(far, found[near] if near in found else greatest(near))
            found[name] = np.where(varies[name] | varies[near], same_way, far)
    return found

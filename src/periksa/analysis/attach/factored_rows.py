"""Factored rows from ranges, whose components do not act together: each unfavourable pairing is a row."""

from itertools import product
from typing import NamedTuple

import numpy as np

from periksa.analysis.attach.envelopes import Components, Ranges, Variant
from periksa.analysis.attach.input_mapping import FAR
from periksa.common.arrays import Rows

_WORDS = ("", "max", "min")


class ForceRows(NamedTuple):
    """Rows for one table of a design."""

    parent: Rows
    values: Components
    cases: Rows
    names: list[str]
    stations: Rows | None = None
    station_names: tuple[str, ...] = ()


def paired(
    ranges: Ranges, parent: Rows, variants: list[Variant], both_ways: tuple[str, ...]
) -> tuple[ForceRows, list[str]]:
    """Also returns the cases that needed pairing."""
    high, low, names = ranges.high, ranges.low, [variant.name for variant in variants]
    if low is high:
        order = np.argsort(parent, kind="stable")
        return ForceRows(parent[order], ranges.at(order).high, ranges.variant[order], names), []
    varies = {name: (high[name] != low[name]) & ~(np.isnan(high[name]) & np.isnan(low[name])) for name in high}
    # For each range, the choices of high or low that differ from one another.
    choices = np.array(list(product((False, True), repeat=len(both_ways))), np.bool_)
    wanted = np.ones((len(parent), len(choices)), np.bool_)
    for at, name in enumerate(both_ways):
        wanted &= varies[name][:, None] | ~choices[:, at]
    order = np.argsort(parent, kind="stable")
    rows, choice = np.nonzero(wanted[order])
    rows = order[rows]

    values, words = {}, np.zeros(len(rows), np.intp)
    for at, name in enumerate(both_ways):
        takes_low = choices[choice, at]
        values[name] = np.where(takes_low, low[name][rows], high[name][rows])
        words = words * len(_WORDS) + varies[name][rows] * (1 + takes_low)
    greatest = {name: np.where(np.abs(high[name]) >= np.abs(low[name]), high[name], low[name]) for name in high}
    for name in high.keys() - both_ways:
        # Where half a range is unknown, the half that is known may already fail.
        greatest[name] = np.where(np.isnan(greatest[name]), high[name], greatest[name])
    for name in high.keys() - both_ways:
        if (near := name.removesuffix(FAR)) != name:
            # Whether the two ends bend the same way is unknown, and single curvature is the worse.
            same_way = np.copysign(greatest[name], greatest[near])
            greatest[name] = np.where(varies[name] | varies[near], same_way, greatest[name])
        values[name] = greatest[name][rows]

    suffixes = [
        ", ".join(f"{name} {word}" for name, word in zip(both_ways, each, strict=True) if word)
        for each in product(_WORDS, repeat=len(both_ways))
    ]
    labels = [f"{name}: {suffix}" if suffix else name for name in names for suffix in suffixes]
    enveloped = np.flatnonzero(np.bincount(ranges.variant[np.logical_or.reduce(list(varies.values()))]))
    listed = ForceRows(
        parent[rows], {name: values[name] for name in high}, ranges.variant[rows] * len(suffixes) + words, labels
    )
    return listed, [variants[at].case for at in enveloped]

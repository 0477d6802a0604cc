"""Finds where each station acts: in the zones of a beam, or at an end of a column."""

from typing import NamedTuple

import numpy as np

from periksa.analysis.attach.forces.envelopes import Components, Ranges
from periksa.analysis.attach.frames.frame import Frame
from periksa.common.arrays import Floats, Mask, Rows
from periksa.design.export_rules.frames import EndZone, frame_rules

_LEFT, _SPAN, _RIGHT = range(3)
_AT = 1.0  # mm; a station this near the edge of a zone acts on both sides of it


class Placed(NamedTuple):
    """Ranges, each with the place of its member in which it acts."""

    ranges: Ranges
    place: Rows | int = 0
    needed: Mask | None = None  # false where the other stations are at least as severe


def in_zones(ranges: Ranges, frame: Frame, depths: Floats, end_zone: EndZone) -> Placed:
    """Returns the forces on beams by zone. `depths` are by member.

    A zone also takes the forces at its own edge when it has no station near it.
    """
    rules, member = frame_rules().stations, ranges.member
    clear = frame.clear[frame.head]
    reach = np.fmax(np.fmax(end_zone.length, end_zone.spans * clear), end_zone.depths * depths)
    reach = np.minimum(reach, clear / 2)
    origin = frame.origin - frame.start_inset[frame.head]
    from_face = origin[member] + frame.sense[member] * ranges.station
    from_middle = from_face - (clear / 2)[member]
    half = (clear / 2 - reach)[member]  # of the zone `span`
    has_length = (clear > 0)[member]
    zones = (
        (from_middle <= _AT - half) & has_length,
        (np.abs(from_middle) <= half + _AT) | ~has_length,
        (from_middle >= half - _AT) & has_length,
    )
    rows = [np.flatnonzero(zone) for zone in zones]
    parts = [ranges.at(np.concatenate(rows))]
    places = [np.repeat([_LEFT, _SPAN, _RIGHT], list(map(len, rows)))]

    follows = np.ones(len(member), np.bool_)  # another station of its member and variant
    follows[ranges.runs] = False
    wide = np.maximum(rules.gap, rules.gap_in_spans * clear)
    for sign, end in ((-1, _LEFT), (1, _RIGHT)):
        beyond = sign * from_middle - half  # positive in the end zone
        is_outside = beyond > _AT
        # The neighbouring stations that lie on either side of the edge between the zones.
        after = np.flatnonzero(follows[1:] & (is_outside[1:] != is_outside[:-1])) + 1
        outer, inner = np.where(is_outside[after], [after, after - 1], [after - 1, after])
        far_from_span = (-beyond[inner] > wide[member[inner]]) | ~zones[_SPAN][inner]
        far_from_end = (beyond[outer] > wide[member[outer]]) & ~zones[end][inner]
        for place, is_far in ((_SPAN, far_from_span), (end, far_from_end)):
            one, other = outer[is_far], inner[is_far]
            at_edge = _between(ranges.at(one), ranges.at(other), beyond[one] / (beyond[one] - beyond[other]))
            # The two edges of a span with no length share a station, so the right one counts as its repeat.
            at_edge.repeat[:] = (half[one] < _AT) & (end == _RIGHT)
            parts.append(at_edge)
            places.append(np.full(len(one), place))
    return Placed(_joined(parts), np.concatenate(places))


def with_far_ends(ranges: Ranges, moments: list[str]) -> Placed:
    """Returns the forces on columns, with these moments of the other end beside those of each end.

    A station between the ends is needed only where its forces leave the straight line between theirs.
    """
    rules, starts = frame_rules(), ranges.runs
    sizes = np.diff(starts, append=len(ranges.member))
    rows = np.arange(len(ranges.member))
    first, last = starts.repeat(sizes), (starts + sizes - 1).repeat(sizes)
    needed = (rows == first) | (rows == last)
    inner = np.flatnonzero(~needed)
    foot, top = first[inner], last[inner]
    with np.errstate(invalid="ignore"):
        share = (ranges.station[inner] - ranges.station[foot]) / (ranges.station[top] - ranges.station[foot])
    for name, high in ranges.high.items():
        # The program's Max of P is the lesser here, since compression has been made positive.
        for sign, extreme in ((1, np.fmax), (-1, np.fmin)):
            values = high if ranges.low is ranges.high else extreme(high, ranges.low[name])
            line = values[foot] + share * (values[top] - values[foot])
            slack = rules.stations.off_line * np.maximum(np.abs(values[foot]), np.abs(values[top]))
            needed[inner] |= sign * (values[inner] - line) > slack
    other_end = np.where(rows == first, last, first)
    has_far = (rows == first) != (rows == last)
    for side in ranges.sides:
        side |= {name + rules.far_suffix: np.where(has_far, side[name][other_end], np.nan) for name in moments}
    return Placed(ranges, needed=needed)


def _between(first: Ranges, second: Ranges, share: Floats) -> Ranges:
    """Returns the forces at this share of the way from the first stations to the second."""

    def mixed(one: Components, other: Components) -> Components:
        return {name: one[name] + share * (other[name] - one[name]) for name in one}

    high = mixed(first.high, second.high)
    low = high if first.low is first.high else mixed(first.low, second.low)
    return first._replace(station=first.station + share * (second.station - first.station), high=high, low=low)


def _joined(parts: list[Ranges]) -> Ranges:
    if not any(len(part.member) for part in parts[1:]):
        return parts[0]

    def joined(sides: list[Components]) -> Components:
        return {name: np.concatenate([side[name] for side in sides]) for name in sides[0]}

    high = joined([part.high for part in parts])
    return Ranges(
        member=np.concatenate([part.member for part in parts]),
        variant=np.concatenate([part.variant for part in parts]),
        station=np.concatenate([part.station for part in parts]),
        repeat=np.concatenate([part.repeat for part in parts]),
        high=high,
        low=high if parts[0].low is parts[0].high else joined([part.low for part in parts]),
    )

"""Where each station acts: in the zones of a beam, or at an end of a column."""

from typing import NamedTuple

import numpy as np

from periksa.analysis.attach.envelopes import Components, Ranges
from periksa.analysis.attach.frame import Frame
from periksa.analysis.attach.input_mapping import FAR
from periksa.analysis.attach.settings import EndZone
from periksa.common.arrays import Floats, Mask, Rows

_LEFT, _SPAN, _RIGHT = range(3)
_AT = 1.0  # mm; a station this near the edge of a zone acts on both sides of it
_WIDE_GAP, _WIDE_SHARE = 500.0, 1 / 8  # a zone's nearest station is far from its edge when beyond both
_STRAIGHT = 1e-3  # of the end values; exports round their numbers


class Placed(NamedTuple):
    ranges: Ranges
    place: Rows | int = 0
    needed: Mask | None = None  # false where the other stations are at least as severe


def in_zones(ranges: Ranges, frame: Frame, depths: Floats, end_zone: EndZone) -> Placed:
    """`depths` are by member. A zone takes the forces at its own edge when it has no station near it."""
    clear, member = frame.clear[frame.head], ranges.member
    reach = np.fmax(np.fmax(end_zone.length, end_zone.spans * clear), end_zone.depths * depths)
    origin = frame.origin - frame.start_inset[frame.head]
    x, reach = origin[member] + frame.sense[member] * ranges.station, np.minimum(reach, clear / 2)
    from_middle, half = x - (clear / 2)[member], (clear / 2 - reach)[member]
    has_length = (clear > 0)[member]
    zones = (
        (from_middle <= _AT - half) & has_length,
        (np.abs(from_middle) <= half + _AT) | ~has_length,
        (from_middle >= half - _AT) & has_length,
    )
    rows = [np.flatnonzero(zone) for zone in zones]
    parts, places = [ranges.at(np.concatenate(rows))], [np.repeat([_LEFT, _SPAN, _RIGHT], list(map(len, rows)))]

    follows = np.ones(len(x), np.bool_)
    follows[ranges.runs] = False
    wide = np.maximum(_WIDE_GAP, _WIDE_SHARE * clear)
    for sign, end in ((-1, _LEFT), (1, _RIGHT)):
        beyond = sign * from_middle - half  # positive in the end zone
        is_outside = beyond > _AT
        after = np.flatnonzero(follows[1:] & (is_outside[1:] != is_outside[:-1])) + 1
        outer, inner = np.where(is_outside[after], [after, after - 1], [after - 1, after])
        far_from_span = (-beyond[inner] > wide[member[inner]]) | ~zones[_SPAN][inner]
        far_from_end = (beyond[outer] > wide[member[outer]]) & ~zones[end][inner]
        for place, is_far in ((_SPAN, far_from_span), (end, far_from_end)):
            one, other = outer[is_far], inner[is_far]
            parts.append(_between(ranges.at(one), ranges.at(other), beyond[one] / (beyond[one] - beyond[other])))
            parts[-1].repeat[:] = (sign + 1) // 2 * (half[one] < _AT)  # both edges of a span with no length
            places.append(np.full(len(one), place))
    return Placed(_joined(parts), np.concatenate(places))


def with_far_ends(ranges: Ranges, moments: list[str]) -> Placed:
    """A station between the ends is needed only where its forces leave the straight line between theirs."""
    starts = ranges.runs
    sizes = np.diff(starts, append=len(ranges.member))
    first, last, rows = starts.repeat(sizes), (starts + sizes - 1).repeat(sizes), np.arange(len(ranges.member))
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
            slack = _STRAIGHT * np.maximum(np.abs(values[foot]), np.abs(values[top]))
            needed[inner] |= sign * (values[inner] - line) > slack
    other, has_far = np.where(rows == first, last, first), (rows == first) != (rows == last)
    for side in ranges.sides:
        side |= {name + FAR: np.where(has_far, side[name][other], np.nan) for name in moments}
    return Placed(ranges, needed=needed)


def _between(first: Ranges, second: Ranges, share: Floats) -> Ranges:
    def mixed(one: Components, other: Components) -> Components:
        return {name: one[name] + share * (other[name] - one[name]) for name in one}

    high = mixed(first.high, second.high)
    low = high if first.low is first.high else mixed(first.low, second.low)
    return first._replace(station=first.station + share * (second.station - first.station), high=high, low=low)


def _joined(parts: list[Ranges]) -> Ranges:
    if not any(len(part.member) for part in parts[1:]):
        return parts[0]
    sides = [
        {name: np.concatenate([each[name] for each in side]) for name in side[0]}
        for side in zip(*(part.sides for part in parts), strict=True)
    ]
    member, variant, station, repeat = (
        np.concatenate(each) for each in zip(*(part[:4] for part in parts), strict=True)
    )
    return Ranges(member, variant, station, repeat, sides[0], sides[-1])

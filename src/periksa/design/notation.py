"""Reads bars as Indonesian schedules write them: 5D22, 2D22+1D19, [4D22, 2D22], 2Ø10-100, M8-150."""

import re
import unicodedata

from periksa.common.diagnostics import Help
from periksa.common.messages import Message
from periksa.common.numbers import ValueFault
from periksa.common.units import unit
from periksa.mechanics.layers import Bar, Bars, Layer, SpacedBars

_FORMS = {"d": "D", "m": "M", **dict.fromkeys("øp∅⌀φϕ", "Ø")}
_SIZE = r"[0-9]{1,4}(?:[.,][0-9]{1,2})?"
_BAR = rf"([{''.join(_FORMS)}]) ?-? ?({_SIZE})(?: ?mm)?"
_GROUP = re.compile(rf"([0-9]{{1,4}}) ?[-x×]? ?{_BAR}")
_SPACED = re.compile(rf"(?:([0-9]{{1,3}}) ?(?:kaki|legs?|lapis|layers?|[-x×])? ?)?{_BAR} ?[-@/] ?({_SIZE}) ?(mm|cm)?")
_LEAST_DIAMETER, _MOST_DIAMETER = 4, 60
_LEAST_SPACING, _MOST_SPACING = 25, 1000
_MOST_BARS = 200
_MOST_LEGS = 30
_MOST_LAYERS = 10


def read_bars(text: str) -> Bars:
    """Returns counted bars. Brackets, commas or a `+` fix their layers, which are otherwise left to be packed."""
    text = _tidied(text)
    listed = text.startswith("[") and text.endswith("]")
    layers = tuple(_layer(part.strip()) for part in re.split("[,;]", text[1:-1] if listed else text))
    if len(layers) > _MOST_LAYERS:
        raise ValueFault("bars.too_many_layers", most=_MOST_LAYERS)
    return Bars(layers, pinned=listed or len(layers) > 1 or "+" in text)


def read_spaced(text: str) -> SpacedBars:
    """Returns bars at a spacing, such as stirrups or a slab's mat."""
    if not (match := _SPACED.fullmatch(_tidied(text))):
        raise ValueFault("bars.not_spaced")
    count, form, diameter, digits, unit_name = match.groups()
    bar = _bar(form, diameter)
    spacing = _size(digits) * unit(unit_name or "mm").size
    if count and not 1 <= int(count) <= _MOST_LEGS:
        raise ValueFault("bars.leg_count", legs=int(count), most=_MOST_LEGS)
    if not max(_LEAST_SPACING, bar.diameter) <= spacing <= _MOST_SPACING:
        in_cm = not unit_name and spacing < _LEAST_SPACING
        help: Help = Message("common.did_you_mean", word=f"{bar}-{spacing * 10:g}") if in_cm else ""
        raise ValueFault("bars.spacing", spacing=spacing, least=_LEAST_SPACING, most=_MOST_SPACING, help=help)
    return SpacedBars(int(count) if count else None, bar, spacing)


def looks_like_bars(text: str) -> bool:
    """Tells whether text starts like `5D22`, where an area could stand too."""
    return bool(re.match(r"\[? ?[0-9]+ ?-? ?[døp∅⌀φϕ] ?[0-9]", _tidied(text)))


def _tidied(text: str) -> str:
    # Text pasted from Word's equations has letters such as 𝑚, which NFKC makes plain.
    return re.sub("[–—−‐]", "-", " ".join(unicodedata.normalize("NFKC", text).lower().split()))


def _layer(text: str) -> Layer:
    bars: list[Bar] = []
    for group in text.split("+"):
        if not (match := _GROUP.fullmatch(group.strip())):
            raise ValueFault("bars.not_bars")
        count = int(match[1])
        if not 1 <= count <= _MOST_BARS - len(bars):
            raise ValueFault("bars.bar_count", bars=len(bars) + count, most=_MOST_BARS)
        bars += [_bar(match[2], match[3])] * count
    return tuple(bars)


def _bar(form: str, digits: str) -> Bar:
    diameter = _size(digits)
    if not _LEAST_DIAMETER <= diameter <= _MOST_DIAMETER:
        raise ValueFault("bars.diameter", diameter=diameter, least=_LEAST_DIAMETER, most=_MOST_DIAMETER)
    return Bar(diameter, _FORMS[form])


def _size(digits: str) -> float:
    return float(digits.replace(",", "."))

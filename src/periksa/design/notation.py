"""Bars as Indonesian schedules write them: 5D22, 2D22+1D19, [4D22, 2D22], 2Ø10-100, M8-150."""

import re
import unicodedata

from periksa.common.numbers import ValueFault
from periksa.common.units import unit
from periksa.mechanics.layers import Bar, Bars, Layer, SpacedBars

_FORMS = {"d": "D", "m": "M", **dict.fromkeys("øp∅⌀φϕ", "Ø")}
_SIZE = r"[0-9]{1,4}(?:[.,][0-9]{1,2})?"
_BAR = rf"([{''.join(_FORMS)}]) ?-? ?({_SIZE})(?: ?mm)?"
_GROUP = re.compile(rf"([0-9]{{1,4}}) ?[-x×]? ?{_BAR}")
_SPACED = re.compile(rf"(?:([0-9]{{1,3}}) ?(?:kaki|legs?|lapis|layers?|[-x×])? ?)?{_BAR} ?[-@/] ?({_SIZE}) ?(mm|cm)?")
_DIAMETERS, _MOST_BARS, _MOST_LEGS, _MOST_LAYERS, _SPACINGS = (4, 60), 200, 30, 10, (25, 1000)


def read_bars(text: str) -> Bars:
    text = _tidied(text)
    listed = text.startswith("[") and text.endswith("]")
    layers = tuple(_layer(part.strip()) for part in re.split("[,;]", text[1:-1] if listed else text))
    if len(layers) > _MOST_LAYERS:
        raise ValueFault(f"has more than {_MOST_LAYERS} layers", "join the bars of one layer with `+`")
    return Bars(layers, pinned=listed or len(layers) > 1 or "+" in text)


def read_spaced(text: str) -> SpacedBars:
    if not (match := _SPACED.fullmatch(_tidied(text))):
        raise ValueFault("is not a bar with a spacing", "write it like `D10-150`, or `2D10-150` with a count")
    count, form, diameter, digits, unit_name = match.groups()
    bar, spacing = _bar(form, diameter), _size(digits) * unit(unit_name or "mm").size
    if count and not 1 <= int(count) <= _MOST_LEGS:
        raise ValueFault(f"has {int(count)} legs or layers", f"give from 1 to {_MOST_LEGS}")
    if not max(_SPACINGS[0], bar.diameter) <= spacing <= _SPACINGS[1]:
        in_cm = not unit_name and spacing < _SPACINGS[0]
        fix = f"did you mean `{bar}-{spacing * 10:g}`?" if in_cm else "give from {} to {} mm".format(*_SPACINGS)
        raise ValueFault(f"has a spacing of {spacing:g} mm", fix)
    return SpacedBars(int(count) if count else None, bar, spacing)


def looks_like_bars(text: str) -> bool:
    return bool(re.match(r"\[? ?[0-9]+ ?-? ?[døp∅⌀φϕ] ?[0-9]", _tidied(text)))


def _tidied(text: str) -> str:
    # Text pasted from Word's equations has letters such as 𝑚, which NFKC makes plain.
    return re.sub("[–—−‐]", "-", " ".join(unicodedata.normalize("NFKC", text).lower().split()))


def _layer(text: str) -> Layer:
    bars: list[Bar] = []
    for group in text.split("+"):
        if not (match := _GROUP.fullmatch(group.strip())):
            raise ValueFault("is not a number of bars", "write it like `5D22`, `2D22+1D19` or `[4D22, 2D22]`")
        if not 1 <= int(match[1]) <= _MOST_BARS - len(bars):
            raise ValueFault(f"has {len(bars) + int(match[1])} bars", f"give from 1 to {_MOST_BARS}")
        bars += [_bar(match[2], match[3])] * int(match[1])
    return tuple(bars)


def _bar(form: str, digits: str) -> Bar:
    if not _DIAMETERS[0] <= (diameter := _size(digits)) <= _DIAMETERS[1]:
        raise ValueFault(f"has bars of {diameter:g} mm", "give a diameter from {} to {} mm".format(*_DIAMETERS))
    return Bar(diameter, _FORMS[form])


def _size(digits: str) -> float:
    return float(digits.replace(",", "."))

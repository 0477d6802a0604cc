"""Writes boxes as one line of plain text."""

from periksa.report.maths.boxes import Box, Fenced, Fraction, Letter, Numeral, Piecewise, Power, Root, Row, Sign, Text

_RAISED = {"2": "²", "3": "³", "4": "⁴"}


def plain(box: Box) -> str:
    """Returns a box as one line of text."""
    match box:
        case Letter(base, subscript, qualifier):
            name = f"{base}_{subscript}" if subscript and _runs_together(base, subscript) else base + subscript
            return f"{name}[{qualifier}]" if qualifier else name
        case Numeral(digits, unit):
            return f"{digits} {unit}".strip()
        case Sign(text) | Text(text):
            return text
        case Row(items):
            multiplied = any(isinstance(item, Sign) and item.text.strip() in "×·" for item in items)
            return "".join(
                _enclosed(item) if multiplied and isinstance(item, Fraction) else plain(item) for item in items
            )
        case Fenced(inner, opening, closing):
            return f"{opening}{plain(inner)}{closing}"
        case Fraction(numerator, denominator):
            above = _enclosed(numerator) if _is_sum(numerator) or isinstance(numerator, Fraction) else plain(numerator)
            return f"{above} / {_whole(denominator)}"
        case Root(inner):
            return f"√{_whole(inner)}"
        case Power(base, exponent):
            return plain(base) + _RAISED.get(plain(exponent), f"^{_whole(exponent)}")
        case Piecewise(branches):
            return "; ".join(f"{plain(value)} {plain(condition).strip()}" for value, condition in branches)


def _runs_together(base: str, subscript: str) -> bool:
    """Tells whether a subscript needs an underscore. As,min, fy and Mpr do not; b_in, c_c and cover_min do."""
    first = subscript.split(",")[0].rstrip("*⁺⁻")
    longest = 1 if base.isascii() and base.islower() else 3
    return len(base) > 3 or first == base or (first[:1].isalpha() and len(first) > longest)


def _enclosed(box: Box) -> str:
    return f"({plain(box)})"


def _whole(box: Box) -> str:
    """Returns a box in parentheses, unless it reads as one thing without them."""
    is_call = isinstance(box, Row) and [type(item) for item in box.items] == [Text, Fenced]
    is_bare = isinstance(box, Numeral) and not box.unit and not box.digits.startswith("−")
    return (
        plain(box) if is_call or is_bare or isinstance(box, Letter | Fenced | Text | Root | Power) else _enclosed(box)
    )


def _is_sum(box: Box) -> bool:
    return isinstance(box, Row) and any(isinstance(item, Sign) and item.text in (" + ", " − ") for item in box.items)

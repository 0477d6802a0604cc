"""Cuts a formula into pieces between which a line may break, since neither MathML nor Typst breaks inside a fence."""

from collections.abc import Iterator

from periksa.report.maths.boxes import Box, Fenced, Fraction, Letter, Numeral, Piecewise, Power, Root, Row, Sign, Text

WIDEST = 56  # characters


def pieces(box: Box) -> list[Box]:
    """Returns a formula in pieces, or whole if it fits on a line.

    Each further piece follows an operator or a separator.
    """
    if width(box) <= WIDEST:
        return [box]
    runs: list[list[Box]] = [[]]
    for part in _parts(box):
        if runs[-1] and width(Row((*runs[-1], part))) > WIDEST and not isinstance(part, Sign):
            runs.append([])
        runs[-1].append(part)
        if isinstance(part, Sign) and part.text.endswith(" ") and part.text.strip() != "×":
            runs.append([])
    return [Row(tuple(run)) for run in runs if run]


def width(box: Box) -> int:
    """Returns roughly how many characters wide a box is."""
    match box:
        case Letter():
            return len(box.base) + (len(box.subscript) + len(box.qualifier)) * 3 // 4 + 1
        case Numeral():
            return len(box.digits) + len(box.unit) + 1
        case Sign() | Text():
            return len(box.text)
        case Row():
            return sum(map(width, box.items))
        case Fenced(inner) | Root(inner):
            return width(inner) + 2
        case Fraction(numerator, denominator):
            return max(width(numerator), width(denominator)) + 1
        case Power(base, exponent):
            return width(base) + width(exponent)
        case Piecewise(branches):
            return max(width(value) for value, _ in branches) + max(width(test) for _, test in branches) + 4


def _parts(box: Box) -> Iterator[Box]:
    """Yields a box in parts. Whatever is too wide to stack or fence is written along the line instead."""
    if width(box) <= WIDEST:
        yield box
        return
    for part in _along_the_line(box):
        yield from (box,) if part is box else _parts(part)


def _along_the_line(box: Box) -> tuple[Box, ...]:
    match box:
        case Row((Text() as function, Fenced() as arguments)):
            return function, *_along_the_line(arguments)
        case Row(items):
            return items
        case Fenced(inner, opening, closing):
            return Text(opening), *(inner.items if isinstance(inner, Row) else (inner,)), Sign(closing)
        case Fraction(numerator, denominator):
            return Fenced(numerator), Sign(" / "), Fenced(denominator)
        case Root(inner):
            return Text("√"), Fenced(inner)
        case Power(base, exponent):
            return base, Sign("^"), Fenced(exponent)
        case Piecewise(branches):
            return tuple(part for value, test in branches for part in (Sign("; "), value, test))[1:]
        case Text(text) if " " in text.strip():
            return tuple(Text(f"{word} ") for word in text.split())
    return (box,)

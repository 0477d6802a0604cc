"""Writes boxes as Typst maths. Every word and sign goes in as a string, so no name can be read as code."""

from collections.abc import Mapping
from dataclasses import replace

from markupsafe import Markup

from periksa.audits.trace import Step
from periksa.report.escaping import typst_string
from periksa.report.maths.boxes import (
    Box,
    Fenced,
    Fraction,
    Letter,
    Numeral,
    Piecewise,
    Power,
    Root,
    Row,
    Sign,
    Text,
    scripts,
)
from periksa.report.maths.line_breaks import pieces
from periksa.report.maths.mathml import Anchors

_FENCES = {"(": "paren.l", ")": "paren.r", "|": "bar.v", "⌊": "floor.l", "⌋": "floor.r", "⌈": "ceil.l", "⌉": "ceil.r"}


def typst_maths(box: Box, anchors: Mapping[Step, str] = {}) -> Markup:
    """Returns a box as Typst content. A symbol whose step is among the `anchors` links to the label of that name."""
    return Markup(f"[{'#sym.zws'.join(f'#box($display({_one(piece, anchors)})$)' for piece in pieces(box))}]")


def _one(box: Box, anchors: Anchors) -> str:
    match box:
        case Letter():
            return _letter(box, anchors)
        case Numeral(digits, unit):
            return f"{_text(digits)} thin {_text(unit)}" if unit else _text(digits)
        case Sign("·"):
            return "thin dot.c thin"
        case Sign(text) | Text(text):
            return _text(text)
        case Row(items):
            return "".join(_joined(_one(item, anchors)) for item in items)
        case Fenced(inner, opening, closing):
            return f"lr({_FENCES[opening]} {_joined(_one(inner, anchors))} {_FENCES[closing]})"
        case Fraction(numerator, denominator):
            return f"frac({_one(numerator, anchors)}, {_one(denominator, anchors)})"
        case Root(inner):
            return f"sqrt({_one(inner, anchors)})"
        case Power(base, exponent):
            return f"attach({_one(base, anchors)}, tr: {_one(exponent, anchors)})"
        case Piecewise(branches):
            return f"cases({', '.join(f'{_one(v, anchors)} & quad {_one(c, anchors)}' for v, c in branches)})"


def _joined(maths: str) -> str:
    """Keeps Typst from putting spaces of its own around words, as the boxes already hold all that are wanted."""
    return f'class("normal", {maths})'


def _text(text: str) -> str:
    return f"upright({typst_string(text.replace(' ', chr(0xA0)))})"


def _letter(letter: Letter, anchors: Anchors) -> str:
    if letter.base.startswith("√"):  # as a character, the sign would hang below the line
        return f"sqrt({_letter(replace(letter, base=letter.base[1:]), anchors)})"
    below, above = scripts(letter.subscript, letter.qualifier)
    is_variable = len(letter.base) == 1 or (len(letter.base) == 2 and bool(below))
    base = f"italic({typst_string(letter.base)})" if is_variable else _text(letter.base)
    attached = "".join(f", {corner}: {_text(text)}" for corner, text in (("br", below), ("tr", above)) if text)
    maths = f"attach({base}{attached})" if attached else base
    if letter.step and letter.step in anchors:
        return f"#link(<{anchors[letter.step]}>, ${maths}$);"
    return maths

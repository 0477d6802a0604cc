"""Writes boxes as MathML."""

from collections.abc import Mapping
from functools import cache, lru_cache
from html import escape

from markupsafe import Markup

from periksa.audits.trace import Step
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
    is_tall,
    scripts,
)
from periksa.report.maths.line_breaks import pieces

Anchors = Mapping[Step, str]
_escaped = cache(escape)


def mathml(box: Box, anchors: Mapping[Step, str] = {}) -> Markup:
    """Returns a box as MathML. A symbol whose step is among the `anchors` names it in `data-to`."""
    # The empty name after a piece keeps the operator that ends it spaced as one between two terms.
    joined = "<mi/></math><wbr><math>".join([_inner(piece, anchors) for piece in pieces(box)])
    return Markup(f"<math>{joined}</math>")


def _inner(box: Box, anchors: Anchors) -> str:
    return "".join([_one(item, anchors) for item in box.items]) if isinstance(box, Row) else _one(box, anchors)


def _one(box: Box, anchors: Anchors) -> str:
    match box:
        case Letter():
            opening, rest = _letter(box.base, box.subscript, box.qualifier)
            anchor = box.step and anchors.get(box.step)
            return f"{opening} data-to={anchor}{rest}" if anchor else opening + rest
        case Numeral():
            return f"<mn>{box.digits}\u202f{_escaped(box.unit)}</mn>" if box.unit else f"<mn>{box.digits}</mn>"
        case Sign():
            return _sign(box.text)
        case Row():
            return f"<mrow>{_inner(box, anchors)}</mrow>"
        case Text():
            return _text(box.text)
        case Fenced(inner, opening, closing):
            fence = "<mo>" if is_tall(inner) else "<mo stretchy=false>"
            return f"<mrow>{fence}{opening}</mo>{_inner(inner, anchors)}{fence}{closing}</mo></mrow>"
        case Fraction(numerator, denominator):
            return f"<mfrac>{_one(numerator, anchors)}{_one(denominator, anchors)}</mfrac>"
        case Root(inner):
            return f"<msqrt>{_inner(inner, anchors)}</msqrt>"
        case Power(base, exponent):
            return f"<msup>{_one(base, anchors)}{_one(exponent, anchors)}</msup>"
        case Piecewise(branches):
            rows = ("".join(f"<mtd>{_inner(cell, anchors)}</mtd>" for cell in branch) for branch in branches)
            return f"<mrow><mo>{{</mo><mtable>{''.join(f'<mtr>{row}</mtr>' for row in rows)}</mtable></mrow>"


@cache
def _sign(text: str) -> str:
    return _text(text) if text.strip() in "()|⌊⌋⌈⌉" else f"<mo>{escape(text.strip())}</mo>"


@lru_cache(maxsize=1000)
def _text(text: str) -> str:
    return f"<mtext>{escape(text)}</mtext>".replace(" ", "\xa0")


@lru_cache(maxsize=1000)
def _letter(base: str, subscript: str, qualifier: str) -> tuple[str, str]:
    """Returns a symbol in two parts, between which its link goes."""
    if base.startswith("√"):
        return "<msqrt", f">{''.join(_letter(base[1:], subscript, qualifier))}</msqrt>"
    below, above = scripts(subscript, qualifier)
    if not (below or above):
        return "<mi", f">{escape(base)}</mi>"
    slanted = " class=v" if len(base) == 2 else ""  # φM and f′ are variables, as a single letter is
    tag, raised = ("msubsup", f"<mtext>{above}</mtext>") if above else ("msub", "")
    return f"<{tag}", f"><mi{slanted}>{escape(base)}</mi><mtext>{escape(below)}</mtext>{raised}</{tag}>"

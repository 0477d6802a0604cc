"""Finds the sign in a heading such as `Mu-`, `Mu (+)` or `Mu negatif`, under which a schedule writes magnitudes."""

import re
from functools import cache

from periksa.common.numbers import MINUS_SIGNS
from periksa.design.tree import Scalar
from periksa.design.workbook.words import phrases

MINUS, PLUS = "-", "+"
_MINUS = f"[⁻{MINUS_SIGNS}]"


@cache
def _patterns() -> dict[str, re.Pattern[str]]:
    # In `Mu-lapangan` and `Mu - lapangan` the hyphen only parts two words.
    marks = {
        MINUS: [
            rf"[(\[] *{_MINUS} *[)\]]",
            rf"(?<=\w){_MINUS}(?!\w)",
            rf"{_MINUS}(?= *(?:[(\[]|$))",
            rf"^{_MINUS}(?=\w)",
        ],
        PLUS: [r"[(\[] *[+⁺] *[)\]]", "[+⁺]"],
    }
    return {
        sign: re.compile(
            "|".join([*marks.get(sign, ()), rf"(?<![^\W_u])(?:{'|'.join(words)})(?![^\W_])"]), re.IGNORECASE
        )
        for sign, words in phrases()["signs"].items()
    }


def sign_in(text: str) -> str:
    """Returns `-`, `+`, `max` or `min` if the text holds just one of them, and otherwise nothing."""
    signs = [sign for sign, pattern in _patterns().items() if pattern.search(text)]
    return signs[0] if len(signs) == 1 else ""


def without_sign(text: str) -> str:
    """Returns the rest of a heading that holds a sign."""
    return _patterns()[sign].sub(" ", text).strip() if (sign := sign_in(text)) else text


def is_positive(figure: Scalar) -> bool:
    """Tells whether a number, as it is written, is above zero."""
    return bool(re.match(r"\+? *[0.,]*[1-9]", figure.text))


def negated(figure: Scalar) -> Scalar:
    """Returns a positive figure with a minus sign."""
    return type(figure)(figure.span, MINUS + figure.text.lstrip("+ "))

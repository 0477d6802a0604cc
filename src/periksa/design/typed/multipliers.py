"""Finds a multiplier in a title, a note or a heading: `x 10 kN`, `×10³`, `dalam ribuan`."""

import re
from functools import cache, lru_cache

from periksa.common.units import find_unit
from periksa.design.typed.limits import limits

_POWER = r"(?:10 ?(?:(?:\^|\*\*) ?[-+−]?[0-9]+|⁻?[⁰¹²³⁴-⁹]+)|1e[-+]?[0-9]+)"
_ROUND = r"(?:10{0,2}(?:[., ]000)+|10+|0[.,]0*1)(?![0-9]|[.,][0-9]| ?%)"
_AFTER_FIGURE = re.compile(r"[0-9] ?(?:[mc]?m)? ?$")
_NEXT_WORD = re.compile(r" *([^\W\d_][^\s,;()\[\]]*)?")
_EMPTY_BRACKETS = re.compile(r"[(\[] *[)\]]")


@cache
def _pattern() -> re.Pattern[str]:
    times, amounts = ("|".join(limits("multipliers")[key]) for key in ("times", "amounts"))
    return re.compile(
        rf"(?:(?P<sign>[×*÷]|(?<![^\W\d])x|(?<=[(\[])/)|\b(?:{times})) ?(?:{_POWER}|(?P<round>{_ROUND}))"
        rf"|(?<![\w.,]){_POWER}|(?<=[(\[])(?:'000|1[.,]?000(?= ?(?:k?N|kg)))"
        rf"|\b(?:(?:dalam|dlm|in) )?(?:{amounts})\b",
        re.IGNORECASE,
    )


@lru_cache(maxsize=4096)
def without_multiplier(text: str) -> str:
    """Returns the text with any multiplier left out."""
    rest = _pattern().sub(lambda found: "" if _is_multiplier(found) else found[0], text)
    return text if rest == text else _EMPTY_BRACKETS.sub("", rest).strip()


def has_multiplier(text: str) -> bool:
    """Tells whether a text scales the numbers that it speaks of."""
    return without_multiplier(text) != text


def _is_multiplier(found: re.Match[str]) -> bool:
    """Tells a multiplier from a size (`40 x 100`), a figure (`2 x 10⁵ MPa`), a count and a grid line (`as X10`)."""
    before = found.string[: found.start()]
    if (found["sign"] and _AFTER_FIGURE.search(before)) or re.search(r"[0-9] ?[x×*·] ?$", before):
        return False
    if not (found["sign"] and found["round"]):
        return True
    following = _NEXT_WORD.match(found.string, found.end())
    if following and following[1]:
        return bool(find_unit(following[1].rstrip(".")))
    return found["sign"] != "X" or not before or before.endswith(("(", "["))

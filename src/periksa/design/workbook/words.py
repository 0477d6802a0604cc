"""Headings as lists of words, and the words that a workbook uses beside the rules' own."""

import re
import tomllib
import unicodedata
from collections.abc import Iterable
from functools import cache
from pathlib import Path
from typing import Any

from periksa.rulebook.kinds import Kind

HeadingWords = tuple[str, ...]

_GAPS = re.compile(r"[\s._,:;/()\[\]–—−-]+")


@cache
def phrases() -> dict[str, Any]:
    return tomllib.loads(Path(__file__).with_name("words.toml").read_text(encoding="utf-8"))


def words_of(text: str) -> HeadingWords:
    plain = re.sub("[’′`]", "'", unicodedata.normalize("NFKC", text))
    return tuple(word for word in _GAPS.split(plain) if word)


def joined(text: str) -> str:
    return "".join(words_of(text))


def loose(spellings: Iterable[str]) -> frozenset[str]:
    return frozenset(joined(spelling).casefold() for spelling in spellings)


@cache
def known(*groups: str) -> frozenset[str]:
    return loose(spelling for group in groups for spelling in phrases()["read"].get(group, [group]))


def kind_words(kind: Kind) -> frozenset[str]:
    others = phrases()["kinds"].get(kind.short, ())
    return loose([kind.short, kind.key or kind.short, *kind.declared.titles.values(), *others])


def consists_of(words: HeadingWords, vocabulary: frozenset[str]) -> bool:
    return any(
        "".join(words[:end]).casefold() in vocabulary and (end == len(words) or consists_of(words[end:], vocabulary))
        for end in range(1, min(len(words), 6) + 1)
        if len(words) <= 12
    )


def mention(text: str, vocabulary: frozenset[str]) -> range | None:
    """Which words of the text make its first and longest use of one of these terms."""
    words = words_of(re.sub(r"(?<=[a-z])(?=[A-Z0-9])", " ", text))[:20]
    runs = ((start, end) for start in range(len(words)) for end in range(len(words), start, -1))
    return next((range(start, end) for start, end in runs if "".join(words[start:end]).casefold() in vocabulary), None)


def is_comment(text: str) -> bool:
    """`# old` is left out on purpose, while `#1` is a name."""
    return text == "#" or bool(re.match(r"#(\s|[^\W\d]{2})", text))


@cache
def generated_comments() -> frozenset[str]:
    return frozenset(phrases()[language][key] for language in ("en", "id") for key in ("about", "example", "choices"))

"""Holds what Periksa has to say as a code and its values, and words it in the reader's language.

The code `file.missing` is worded under `missing` in `reports/translations/LANGUAGE/file.toml`: as one phrase, or as a
`text` and a `fix`. A phrase with `one` and `many` forms is chosen by the value `count`. In a phrase, `{name}` stands
for a value, `{name:q}` for one that a user wrote, in quotes and cut short, and `{name:g}` or `{name:,}` for a number.
"""

import tomllib
from collections.abc import Mapping, Sequence
from functools import cache, reduce
from operator import getitem
from typing import Any, Protocol

from periksa.common.shipped import shipped

LANGUAGES = ("en", "id")
_LONGEST_QUOTED = 60
_SWAPPED_MARKS = str.maketrans(".,", ",.")


class Translatable(Protocol):
    def worded(self, language: str) -> str: ...


class Message:
    """A code and its values. A value may be text, a number, a list of values, or anything `Translatable`."""

    __slots__ = ("code", "values")

    def __init__(self, code: str, /, **values: Any) -> None:
        self.code, self.values = code, values

    def __repr__(self) -> str:
        return f"Message({self.code!r}, **{self.values!r})"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Message) and repr(self) == repr(other)

    def __hash__(self) -> int:
        return hash(repr(self))

    def __str__(self) -> str:
        return self.worded("en")

    def worded(self, language: str) -> str:
        entry = self._entry(language)
        return filled(entry["text"] if isinstance(entry, dict) and "text" in entry else entry, self.values, language)

    def fix(self, language: str) -> str:
        """Returns the way to mend it, or nothing if its wording has none."""
        entry = self._entry(language)
        return filled(entry["fix"], self.values, language) if isinstance(entry, dict) and "fix" in entry else ""

    def _entry(self, language: str) -> Any:
        area, *keys = self.code.split(".")
        return reduce(getitem, keys, translations(f"{language}/{area}.toml"))


class Joined:
    """Several values with a separator between them. Those that are empty are left out."""

    def __init__(self, separator: str, parts: Sequence[object]) -> None:
        self.separator, self.parts = separator, [part for part in parts if part != ""]

    def __repr__(self) -> str:
        return f"Joined({self.separator!r}, {self.parts!r})"

    def __bool__(self) -> bool:
        return bool(self.parts)

    def worded(self, language: str) -> str:
        return self.separator.join(worded(part, language) for part in self.parts)


class Translated:
    """Text that a rule file gives in each language, such as a rule's title."""

    def __init__(self, texts: Mapping[str, str]) -> None:
        self.texts = dict(texts)

    def __repr__(self) -> str:
        return f"Translated({self.texts!r})"

    def __bool__(self) -> bool:
        return any(self.texts.values())

    def worded(self, language: str) -> str:
        return self.texts.get(language) or next(filter(None, self.texts.values()), "")


def worded(value: Any, language: str, spec: str = "") -> str:
    """Returns any value as text in that language. `spec` is what follows the colon in a phrase's blank."""
    if hasattr(value, "worded"):
        value = value.worded(language)
    elif isinstance(value, list | tuple):
        return ", ".join(worded(each, language, spec) for each in value)
    if spec == "q":
        return quoted(str(value))
    text = format(value, spec)
    if isinstance(value, float) or (spec and isinstance(value, int)):
        return text.translate(_SWAPPED_MARKS) if translations(f"{language}/common.toml")["decimal_comma"] else text
    return text


def filled(phrase: str | Mapping[str, str], values: Mapping[str, Any], language: str) -> str:
    """Returns a phrase of the translation files with its blanks filled in."""
    if not isinstance(phrase, str):
        phrase = phrase["one" if values["count"] == 1 else "many"]
    return phrase.format_map({name: _Blank(value, language) for name, value in values.items()})


@cache
def translations(name: str) -> dict[str, Any]:
    """Returns the phrases in one file of `reports/translations`, or none if a language has no such file."""
    path = shipped("reports") / "translations" / name
    return tomllib.loads(path.read_text(encoding="utf-8")) if path.exists() else {}


def quoted(text: str) -> str:
    """Returns what a user wrote in quotes, cut short if it is long."""
    return f"`{text if len(text) <= _LONGEST_QUOTED else text[: _LONGEST_QUOTED - 3] + '...'}`"


class _Blank:
    __slots__ = ("_language", "_value")

    def __init__(self, value: Any, language: str) -> None:
        self._value, self._language = value, language

    def __format__(self, spec: str) -> str:
        return worded(self._value, self._language, spec)

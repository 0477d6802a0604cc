"""Reads one file of `rules/exports/`, and refuses it at the first key that is absent, unknown or of the wrong form."""

import math
import re
import tomllib
from collections.abc import Callable, Collection, Iterator, Sequence
from functools import cache
from pathlib import Path
from typing import Any, Generic, NamedTuple, TypeVar

from periksa.common.diagnostics import Help, InputError, did_you_mean, error
from periksa.common.files import read_source
from periksa.common.places import Place, Source
from periksa.common.shipped import shipped

FOLDER = "exports"
_MOST_BYTES = 1_000_000
_Rules = TypeVar("_Rules", covariant=True)


class NamedInput(NamedTuple):
    """An input that the file names at `key`, which one of these kinds must have, and the words that it is given."""

    key: str
    kinds: Sequence[str]
    name: str
    words: Sequence[str] = ()


class NamedColumn(NamedTuple):
    key: str
    table: str
    name: str


class NamedLoad(NamedTuple):
    key: str
    name: str


Named = NamedInput | NamedColumn | NamedLoad


class Read(NamedTuple):
    rules: Any
    source: Source
    named: Sequence[Named]  # all that only a book of rules and a model can vouch for


class RulesFile(Generic[_Rules]):
    """One of the shipped files. Calling it returns its records, which are read once and shared by all callers."""

    def __init__(self, name: str, records: Callable[["TomlTable"], _Rules]) -> None:
        self._name, self._records = name, records

    def __call__(self) -> _Rules:
        rules: _Rules = self.read().rules
        return rules

    def read(self) -> Read:
        return _read(shipped("rules") / FOLDER / self._name, self._records)


@cache
def _read(path: Path, records: Callable[["TomlTable"], object]) -> Read:
    source = read_source(path, _MOST_BYTES)
    try:
        content = tomllib.loads(source.text)
    except tomllib.TOMLDecodeError as failure:
        line = re.search(r"at line ([0-9]+)", str(failure))
        place = Place(source.name, int(line[1]) if line else None)
        raise error("export_rules.not_toml", place, detail=str(failure)) from None
    file = TomlTable(source.name, "", content, [])
    rules = records(file)
    file.refuse_unread_keys()
    return Read(rules, source, file.named)


class TomlTable:
    """One table of the file. It hands out each value in the form asked for, or raises an error that names the key."""

    def __init__(self, file: str, prefix: str, content: dict[str, Any], named: list[Named]) -> None:
        self._file, self._prefix, self._content = file, prefix, content
        self.named = named  # shared by all the sections of the file
        self._asked_for: list[str] = []
        self._sections: list[TomlTable] = []

    def __iter__(self) -> Iterator[str]:
        return iter(self._content)

    def path(self, key: str) -> str:
        return self._prefix + key

    def fault(self, code: str, key: str, help: Help = "", **values: Any) -> InputError:
        return error(code, Place(self._file), key=self.path(key), help=help, **values)

    def value(self, key: str, default: Any = None) -> Any:
        self._asked_for.append(key)
        if key not in self._content and default is None:
            raise self.fault("export_rules.absent", key)
        return self._content.get(key, default)

    def section(self, key: str, is_optional: bool = False) -> "TomlTable":
        content = self.value(key, {} if is_optional else None)
        if not isinstance(content, dict):
            raise self.fault("export_rules.not_a_table", key)
        self._sections.append(TomlTable(self._file, f"{self.path(key)}.", content, self.named))
        return self._sections[-1]

    def number(self, key: str, most: float = math.inf) -> float:
        value = self.value(key)
        if not _is_number(value):
            raise self.fault("export_rules.not_a_number", key)
        if value > most:
            raise self.fault("export_rules.too_large", key, most=most)
        return float(value)

    def numbers(self, key: str) -> list[float]:
        values = self.value(key)
        if not isinstance(values, list) or not all(map(_is_number, values)):
            raise self.fault("export_rules.not_numbers", key)
        return values

    def text(self, key: str, among: Collection[str] | None = None) -> str:
        value = self.value(key)
        if not _is_text(value):
            raise self.fault("export_rules.not_text", key)
        return self.one_of(key, value, among)

    def texts(self, key: str, among: Collection[str] | None = None, is_optional: bool = False) -> list[str]:
        values = self.value(key, [] if is_optional else None)
        if not isinstance(values, list) or not all(map(_is_text, values)):
            raise self.fault("export_rules.not_texts", key)
        return [self.one_of(key, value, among) for value in values]

    def one_of(self, key: str, word: str, among: Collection[str] | None) -> str:
        if among is not None and word not in among:
            raise self.fault("export_rules.unknown_word", key, did_you_mean(word, among, "common.one_of"), word=word)
        return word

    def pattern(self, key: str) -> re.Pattern[str]:
        try:
            return re.compile(self.text(key), re.IGNORECASE)
        except re.error as failure:
            raise self.fault("export_rules.not_a_pattern", key, detail=str(failure)) from None

    def input(self, key: str, *kinds: str, words: Sequence[str] = ()) -> str:
        """Returns the name of an input that each of these kinds must have."""
        name = self.text(key)
        self.named += [NamedInput(self.path(key), [kind], name, words) for kind in kinds]
        return name

    def inputs(self, key: str, *kinds: str, is_optional: bool = False) -> list[str]:
        """Returns the names of inputs that any of these kinds may have."""
        names = self.texts(key, is_optional=is_optional)
        self.named += [NamedInput(self.path(key), kinds, name) for name in names]
        return names

    def input_keys(self, *kinds: str) -> list[str]:
        """Returns its own keys, which name inputs that each of these kinds must have."""
        self.named += [NamedInput(self.path(name), [kind], name) for name in self for kind in kinds]
        return list(self)

    def column(self, key: str, table: str) -> str:
        name = self.text(key)
        self.named.append(NamedColumn(self.path(key), table, name))
        return name

    def columns(self, key: str, table: str) -> list[str]:
        if not (names := self.texts(key)):
            raise self.fault("export_rules.absent", key)
        self.named += [NamedColumn(self.path(key), table, name) for name in names]
        return names

    def refuse_unread_keys(self) -> None:
        for key in self:
            if key not in self._asked_for:
                raise self.fault("export_rules.unknown_key", key, did_you_mean(key, self._asked_for))
        for section in self._sections:
            section.refuse_unread_keys()


def _is_number(value: object) -> bool:
    return isinstance(value, int | float) and not isinstance(value, bool) and 0 <= value < math.inf


def _is_text(value: object) -> bool:
    return isinstance(value, str) and value != ""

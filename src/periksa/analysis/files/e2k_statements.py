"""Cuts an ETABS model file (.e2k, .$et) into statements, and those into words."""

import math
import re
from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from periksa.analysis.export_table import ExportRow, name_key
from periksa.analysis.files.lost_characters import LOST, LostCharacters
from periksa.analysis.files.row_batch import stripped_lines
from periksa.common.diagnostics import error
from periksa.common.files import file_error
from periksa.common.places import Place

_WORD = re.compile(r'"[^"]*(?:""[^"]*)*"|\S+')  # a quotation mark within a name is doubled
_NUMBER = re.compile(r"[-+]?(?:[0-9]+[.,]?[0-9]*|[.,][0-9]+)(?:[eE][-+]?[0-9]+)?")
_LARGEST_NUMBER = 1e100
_KEYWORDS_READ = frozenset(
    {"UNITS", "STORY", "MATERIAL", "FRAMESECTION", "POINT", "LINE", "LINEASSIGN"}
    | {"LOADPATTERN", "LOADCASE", "RSCASE", "COMBO"}
    | {"POINTASSIGN", "POINTSPRING", "CONCRETESECTION", "WALLPREFERENCE"}
    | {"AREA", "AREAASSIGN", "SHELLPROP", "WALLPROP", "SLABPROP", "DECKPROP"}
)


class E2kStatement(NamedTuple):
    """The words that follow a keyword. Quoted words keep their quotes, so that a name is never taken for a key."""

    file: str
    line: int
    words: list[str]
    word_lines: list[int]  # since a definition may run over several lines

    def place(self, at: int = 0) -> Place:
        """Returns the line of a word, or the last line if there are not so many words."""
        return Place(self.file, self.word_lines[min(at, len(self.words) - 1)] if self.words else self.line)

    def text(self, at: int) -> str:
        """Returns a word without its quotes."""
        if at >= len(self.words):
            raise error("export.e2k.cut_short", self.place(at))
        word = self.words[at]
        return (word[1:-1].replace('""', '"') if '""' in word else word.strip('"')).strip()

    def number(self, at: int) -> float:
        """Returns a word as a number. ETABS writes the machine's decimal mark, and never groups thousands."""
        text = self.text(at)
        if _NUMBER.fullmatch(text):
            value = float(text.replace(",", "."))
            if abs(value) <= _LARGEST_NUMBER:
                return value
        raise error("export.e2k.not_a_number", self.place(at), text=text)

    def has(self, key: str) -> bool:
        return key in self.words

    def text_of(self, key: str) -> str:
        """Returns the word after a key, or nothing without the key."""
        return self.text(self.words.index(key) + 1) if key in self.words else ""

    def number_of(self, key: str) -> float:
        """Returns the number after a key, or NaN without the key."""
        return self.number(self.words.index(key) + 1) if key in self.words else math.nan

    def first_number(self, *keys: str) -> float:
        """Returns the number after the first of these keys that it has, or NaN without any."""
        return next((self.number_of(key) for key in keys if key in self.words), math.nan)

    def record(self, **values: object) -> ExportRow:
        """Returns a row of a table, which remembers the statement's line."""
        return {"line": self.line, **values}


class E2kStatements:
    """A file's statements by keyword. Lines are cut into words only when asked for: most are never needed."""

    def __init__(self, file: str, chunks: Iterable[str]) -> None:
        self.file = file
        self.unread: dict[str, list[int]] = defaultdict(list)  # the lines under each heading
        self._merged: dict[str, list[E2kStatement]] = {}
        self._lines: dict[str, list[tuple[int, str]]] = defaultdict(list)
        heading, lost = "", LostCharacters(file)
        in_comments = has_ended = False
        for number, written in enumerate(stripped_lines(chunks), 1):
            line = written.replace(LOST, "").strip()
            if not line:
                continue
            first_word = line.split(None, 1)[0]
            keyword = first_word.upper()
            if in_comments or keyword == "STARTCOMMENTS":
                in_comments = keyword != "ENDCOMMENTS"
            elif line.startswith("$"):
                heading = line[1:].strip()
            elif keyword == "END":
                has_ended = True
            elif keyword in _KEYWORDS_READ:
                lost.refuse(written, number)
                self._lines[keyword].append((number, written[len(first_word) :]))
            else:
                lost.refuse("" if has_ended else written, number)
                self.unread[heading].append(number)
        if not has_ended:
            raise file_error("export.e2k.truncated", file)

    def __getitem__(self, keyword: str) -> list[E2kStatement]:
        statements = []
        for line, text in self._lines.get(keyword, ()):
            words = [word if word[0] == '"' else word.upper() for word in _WORD.findall(text)]
            statements.append(E2kStatement(self.file, line, words, [line] * len(words)))
        return statements

    def merged(self, keyword: str, names: int = 1) -> list[E2kStatement]:
        """Returns one statement for each name, which is its first `names` words."""
        if keyword in self._merged:
            return self._merged[keyword]
        merged: dict[tuple[str, ...], E2kStatement] = {}
        for statement in self[keyword]:
            name = tuple(name_key(statement.text(at)) for at in range(names))
            first = merged.setdefault(name, statement)
            if first is not statement:
                first.words.extend(statement.words[names:])
                first.word_lines.extend(statement.word_lines[names:])
        return self._merged.setdefault(keyword, list(merged.values()))

    def count(self, *keywords: str) -> int:
        """Returns how many statements begin with one of these keywords."""
        return sum(len(self._lines.get(keyword, ())) for keyword in keywords)

    def first_place(self, *keywords: str) -> Place:
        """Returns where the statements begin of the first of these keywords that has any."""
        line, _ = next(self._lines[keyword][0] for keyword in keywords if keyword in self._lines)
        return Place(self.file, line)

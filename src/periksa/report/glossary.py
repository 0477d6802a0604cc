"""A language's words for the names in rule files, which are English. One that it lacks stays as it is written."""

import re
from collections.abc import Mapping
from typing import NamedTuple

_WORD = re.compile("[A-Za-z]+")


class Glossary(NamedTuple):
    names: Mapping[str, str] = {}
    subscripts: Mapping[str, str] = {}
    choices: Mapping[str, str] = {}

    def name(self, written: str) -> str:
        return ".".join(self.names.get(part, part) for part in written.split("."))

    def subscript(self, written: str) -> str:
        return _WORD.sub(lambda word: self.subscripts.get(word[0], word[0]), written)

    def choice(self, written: str) -> str:
        return self.choices.get(written, written)

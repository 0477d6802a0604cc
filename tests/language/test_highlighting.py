import json
import re

import pytest

from periksa.common.units import RULE_UNIT_PATTERN


@pytest.fixture(scope="module")
def grammar(root):
    return json.loads((root / "editors" / "vscode" / "pasal.tmLanguage.json").read_text(encoding="utf-8"))


def test_every_keyword_of_the_language_is_highlighted(root, grammar):
    language = (root / "src" / "periksa" / "language" / "grammar.lark").read_text(encoding="utf-8")
    highlighted = " ".join(pattern.get("match", "") for pattern in grammar["patterns"]).replace("\\b", " ")
    assert set(re.findall(r'"([a-z]+)"', language)) - set(re.findall("[a-z]+", highlighted)) == set()


def test_the_units_are_those_of_the_language(grammar):
    assert RULE_UNIT_PATTERN in grammar["repository"]["number"]["match"]

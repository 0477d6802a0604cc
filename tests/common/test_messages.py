"""Every message that the code can give is worded in every language, with the values that it is given."""

import ast
import re
import string
import tomllib
from typing import NamedTuple

import pytest

from periksa.common.messages import LANGUAGES, Joined, Message, Translated, filled

CODE = re.compile(r"[a-z_0-9]+(\.\w+)+")
SAYERS = {"Message", "ValueFault", "doubt", "error", "file_error", "note", "warning"}
SUPPLIED = {"ValueFault": {"subject"}, "file_error": {"path"}}  # by the function, and not by its caller


class Call(NamedTuple):
    place: str
    code: str
    values: set[str]


def entries(table, prefix):
    """Yields each code with its phrases: its text, and its fix if it has one."""
    for key, entry in table.items():
        if isinstance(entry, dict) and not {"text", "many"} & set(entry):
            yield from entries(entry, f"{prefix}.{key}")
        elif not isinstance(entry, bool):
            yield f"{prefix}.{key}", entry if isinstance(entry, dict) and "text" in entry else {"text": entry}


def blanks(phrase):
    forms = [phrase] if isinstance(phrase, str) else phrase.values()
    return {name for form in forms for _, name, _, _ in string.Formatter().parse(form) if name}


@pytest.fixture(scope="module")
def catalogues(root):
    def catalogue(language):
        for path in (root / "reports" / "translations" / language).glob("*.toml"):
            yield from entries(tomllib.loads(path.read_text(encoding="utf-8")), path.stem)

    return {language: dict(catalogue(language)) for language in LANGUAGES}


@pytest.fixture(scope="module")
def nodes(root):
    trees = {path: ast.parse(path.read_text(encoding="utf-8")) for path in (root / "src").rglob("*.py")}
    return [(path, node) for path, tree in trees.items() for node in ast.walk(tree)]


@pytest.fixture(scope="module")
def calls(nodes):
    """The calls that give a message, with the first argument as it is written."""
    found = []
    for path, node in nodes:
        if isinstance(node, ast.Call) and node.args:
            name = ast.unparse(node.func)
            if name in SAYERS or name.endswith("problems.add") or (name == "say" and "cli" in path.parts):
                first = node.args[-1 if name == "say" else 0]
                values = {each.arg for each in node.keywords} | SUPPLIED.get(name, set())
                for code in [first.body, first.orelse] if isinstance(first, ast.IfExp) else [first]:
                    if isinstance(code, ast.Constant | ast.JoinedStr):
                        found.append(Call(f"{path.name}:{node.lineno}", ast.unparse(code), values))
    return found


def test_the_languages_have_the_same_codes_and_blanks(catalogues):
    english, indonesian = (
        {code: {part: blanks(phrase) for part, phrase in parts.items()} for code, parts in catalogue.items()}
        for catalogue in catalogues.values()
    )
    assert english == indonesian


def test_no_sentence_is_left_in_english(catalogues):
    def sentences(language):
        phrases = (str(phrase) for parts in catalogues[language].values() for phrase in parts.values())
        return {phrase for phrase in phrases if len(re.findall("[A-Za-z]{2,}", re.sub("`.*?`|{.*?}", "", phrase))) > 2}

    assert sentences("en") & sentences("id") == set()


def test_no_message_is_worded_in_the_code(calls):
    assert [call.place for call in calls if " " in re.sub("{.*?}", "", call.code)] == []


def test_each_call_names_a_message_and_gives_its_values(calls, catalogues):
    wrong = []
    for call in (call for call in calls if CODE.fullmatch(call.code[1:-1])):
        parts = catalogues["en"].get(call.code[1:-1])
        if parts is None:
            wrong.append(f"{call.place} names {call.code}, which is not worded")
        elif None not in call.values and (lacking := set().union(*map(blanks, parts.values())) - call.values):
            wrong.append(f"{call.place} gives no {lacking}")
    assert wrong == []


def test_no_message_is_unused(nodes, catalogues):
    """A code is used if it is written out, or if its start is, in an f-string."""
    texts = {node.value for _, node in nodes if isinstance(node, ast.Constant) and isinstance(node.value, str)}
    starts = tuple(text for text in texts if re.fullmatch(r"\w+\.[\w.]*[._]|\w+\.", text))
    assert [code for code in catalogues["en"] if code not in texts and not code.startswith(starts)] == []


@pytest.mark.parametrize(
    ("phrase", "value", "english", "indonesian"),
    [
        ("{it:g} mm", 12.5, "12.5 mm", "12,5 mm"),
        ("{it:,}", 1_500_000, "1,500,000", "1.500.000"),
        ("{it}", "1.5", "1.5", "1.5"),
        ("{it:q}", ["b", "h"], "`b`, `h`", "`b`, `h`"),
        ("{it:q}", "x" * 61, f"`{'x' * 57}...`", f"`{'x' * 57}...`"),
        ("{it}", "{users} text", "{users} text", "{users} text"),
        ("{it}", Joined("; ", ["", Message("common.place.cell", cell="C4"), "x"]), "cell C4; x", "sel C4; x"),
        ("{it}", Translated({"en": "Width", "id": "Lebar"}), "Width", "Lebar"),
        ("{it}", Translated({"id": "Lebar"}), "Lebar", "Lebar"),
    ],
)
def test_a_value_is_shown_as_its_language_writes_it(phrase, value, english, indonesian):
    assert [filled(phrase, {"it": value}, language) for language in LANGUAGES] == [english, indonesian]

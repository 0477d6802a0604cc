import random
from concurrent.futures import ThreadPoolExecutor

import pytest

from periksa.common.diagnostics import InputError, Problems
from periksa.common.places import Source, Span
from periksa.design.yaml.reading import read_yaml
from periksa.design.yaml.writing import one_line

pytestmark = pytest.mark.filterwarnings("error")


def read(text):
    return one_line(read_yaml(Span(Source("d.yaml", text), 0, len(text)), Problems()))


@pytest.mark.parametrize(
    ("text", "code", "line"),
    [
        ("# office\n%YAML 1.3\n---\na: 1", "directive", 2),
        ("%YAML 1.0\n---\na: 1", "directive", 1),
        ("%YAML 2.0\n---\na: 1", "directive", 1),
        ("%YAML one\n---\na: 1", "directive", 1),
        (f"%YAML 1.{'9' * 5000}\n---\na: 1", "directive", 1),
        ("%YAML 1.2\n%YAML 1.2\n---\na: 1", "directive", 2),
        ("%TAG ! a\n%TAG ! b\n---\na: 1", "directive", 2),
        ("%TAG\n---\na: 1", "directive", 1),
        ("%YAML 1.2\na: 1", "no_start", 2),
        ("a: 1\nb: \x1b[0m", "control_character", 2),
        ("a:\n\tb: 1", "tab", 2),
        ("a:\n    b: 1\n  c: 2", "indentation", 3),
        ('a: 1\nb: "B1" north', "indentation", 2),
        ("a: 1\nproject: Tower: phase 2", "stray_colon", 2),
        ("a: 1\nb 2\nc: 3", "missing_colon", 2),
        ("a: 1\nM: - 20", "stray_dash", 2),
        ("a: {b: 1\nc: 2", "open_bracket", 2),
        ("a: [1, 2}", "open_bracket", 1),
        ("a: 1\nb: {c: 1}}", "stray_bracket", 2),
        ("a: [1,, 2]", "missing_value", 1),
        ('a: 1\nb: "Office\nc: 2\n', "open_quote", 2),
        ('a: 1\nfiles: "C:\\model\\forces.xlsx"', "escape", 2),
        ('a: 1\nfiles: "C:\\Users"', "escape", 2),
        ('a: 1\nb: "\\UFFFFFFFF"', "escape", 2),
        ('a: 1\nb: "\\U00110000"', "escape", 2),
        ('a: 1\nb: "\\ud800"', "escape", 2),
        ("a: 1\nb: @150", "reserved_character", 2),
        ("a: 1\nb: *", "reserved_character", 2),
        ("a: 1\nb: >5 m", "reserved_character", 2),
    ],
    ids=lambda value: ascii(value)[-24:],
)
def test_a_slip_has_its_own_code_and_line(text, code, line):
    with pytest.raises(InputError) as refused:
        read(text)
    (problem,) = refused.value.in_language("id").problems
    assert (problem.code, problem.file, problem.line) == (f"yaml.syntax.{code}", "d.yaml", line)
    assert problem.message.startswith("ini bukan YAML yang sah: ")
    assert problem.help


@pytest.mark.parametrize("directive", ["%YAML 1.1", "%YAML 1.2", "%TAG !e! tag:example.com,2000:", "%OTHER x"])
def test_a_sound_directive_changes_nothing(directive):
    assert read(f"{directive}\n---\na: [no, 010, 18.10]") == "{a: [no, 010, 18.10]}"


def test_two_escapes_may_make_one_character():
    assert read('"\\ud835\\udc5a"') == "\N{MATHEMATICAL ITALIC SMALL M}"


def test_any_text_is_read_or_refused_with_a_place_and_a_fix():
    pieces = [
        *"\n\n\n  \t:-,?[]{}\"'\\#&*!|>%@a1\x85\ufeff",
        ": ",
        "- ",
        "---",
        "...",
        "%YAML 1.",
        "%TAG ",
        "%25",
        "\\U",
    ]
    choose = random.Random(1)
    for _ in range(1500):
        text = "".join(choose.choices(pieces, k=choose.randint(1, 9)))
        try:
            read(text)
        except InputError as refused:
            assert all(each.line and each.help for each in refused.problems), text  # noqa: PT017


def test_threads_do_not_share_a_parser():
    texts = ["{" + ", ".join(f"k{key}: {number}" for key in range(200)) + "}" for number in range(8)]
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(read, texts)) == texts

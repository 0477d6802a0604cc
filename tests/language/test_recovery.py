"""The parser reports the first fault of every declaration in one run, and none that its recovery made up."""

import random
import re
import time
from concurrent.futures import ThreadPoolExecutor

import pytest

from periksa.common.diagnostics import InputError
from periksa.common.places import Source
from periksa.language.parser import parse

HEAD = 'element part "parts"\nfor part\n'
DAMAGED = "check last require x $ 1\n"
# Each turns one line of a declaration into one that no reading of the grammar accepts.
DAMAGES = {
    "stray character": (r'^(  id ".*")$', r"\1 $"),
    "unclosed text": (r'^(  en ".*)"$', r"\1"),
    "line given twice": (r'^(  en ".*")$', r"\1\n\1"),
    "unknown evidence": (r"evidence \w+", "evidence hearsay"),
    "misspelt line": (r"^  require ", "  requir "),
    "misspelt declaration": (r"\A(\w)\w(?=\w\w)", r"\1"),
    "unclosed parenthesis": (r"^  (=|require) ", r"  \1 ("),
    "cut short": (r"(?s)^  (=|require) .*", r"  \1 1 +\n\n"),
    "unclosed design": (r'^\s*"""$', ""),
    "no kind": (r"\Afor \w+", "for 1"),
}


def faults(text):
    with pytest.raises(InputError) as refused:
        parse(Source("test.pasal", text))
    return [(problem.line, problem.code.removeprefix("syntax.")) for problem in refused.value.problems]


def test_faults_of_the_lexer_the_grammar_and_the_builder_come_together():
    text = (
        "quantity a = 1 @ 2\n"
        'quantity b en "open\n'
        "  = 1\n"
        "quantity sound = 1\n"
        "check c\n"
        "quantity d = 1 +  # and no more\n"
        "chek e require a < 1\n"
        'sample f """\n'
        'sample g """\n'
        "check inside: the design\n"
        '"""\n'
        "table h by a\n"
        "  | 1 | 2 | 3 |\n"
        "check i require"
    )
    assert faults(HEAD + text) == [
        (3, "unexpected"),
        (4, "unclosed_text"),
        (7, "requires_nothing"),
        (8, "declaration_ends_early"),
        (9, "unexpected"),
        (10, "unclosed_design"),
        (15, "table.uneven_row"),
        (16, "file_ends_early"),
    ]


@pytest.mark.parametrize(
    "sound",
    [
        "quantity q = sum(V over load where\ncase is D)\n",
        'input kind: one of wall,\n  loads "beban",\n  slab\n',
        'input kind: one of\n  part "bagian",\n  load "beban",\n  table "meja"\n',
        "quantity q = 2 *\n  rows example gives 2\n",
        'sample s """\nproject: >\n  check the beams\n"""\n',
        '# sample s """\n',
    ],
)
def test_a_keyword_that_starts_no_declaration_is_no_fault(sound):
    assert faults(HEAD + DAMAGED + sound + DAMAGED) == [(3, "unexpected"), (4 + sound.count("\n"), "unexpected")]


def test_the_rest_of_a_damaged_declaration_is_passed_over():
    assert faults(HEAD + "quantity q = $ sum(V over load where\ncase is D)\nexample gives 1\n") == [(3, "unexpected")]


def test_a_missing_for_line_is_one_fault_and_a_damaged_one_is_not_also_missing():
    below = "quantity a = 1\nquantity b = 2\n"
    assert faults(below + DAMAGED) == [(1, "no_scope"), (3, "unexpected")]
    assert faults("for 1\n" + below) == [(1, "unexpected")]


@pytest.mark.parametrize("seed", range(30))
def test_damage_to_some_declarations_of_a_real_file_gives_a_fault_in_just_those(root, seed):
    lot = random.Random(seed)
    path = lot.choice([path for path in sorted((root / "rules").rglob("*.pasal")) if path.stat().st_size > 4000])
    # The shipped files are formatted, so a declaration starts at a line that starts with a word.
    pattern = r'(?m)^(?:sample \w+ """[^"]*(?:"(?!"")[^"]*)*"""|[a-z].*)\n(?:(?![a-z]).*\n)*'
    declarations = re.findall(pattern, path.read_text(encoding="utf-8"))
    damaged = set()
    for at in lot.sample(range(len(declarations)), min(len(declarations), lot.randint(2, 8))):
        possible = [damage for damage in DAMAGES.values() if re.search(damage[0], declarations[at], re.MULTILINE)]
        declarations[at] = re.sub(*lot.choice(possible or [(r"$", " $")]), declarations[at], count=1, flags=re.M)
        damaged.add(at)
    owner_of_line = [at for at, text in enumerate(declarations) for _ in range(text.count("\n"))]
    assert [owner_of_line[line - 1] for line, _ in faults("".join(declarations))] == sorted(damaged)


@pytest.mark.parametrize("line", ["check a $\n", "check a require\n", 'sample a """ "\n', "$ ab cd\n", "sample ", '"'])
def test_a_megabyte_of_garbage_is_refused_quickly(line):
    started = time.process_time()
    assert 1 <= len(faults("$\n" + line * (1_000_000 // len(line)))) <= 101
    assert time.process_time() - started < 5


def test_threads_keep_their_files_apart():
    sources = [Source(f"{n}.pasal", "for part\n" + f"quantity q{n} = {n}\n" * 300) for n in range(4)]
    with ThreadPoolExecutor(4) as pool:
        parsed = list(pool.map(parse, sources))
    assert [{each.name.span.source for each in statements} for statements in parsed] == [{each} for each in sources]

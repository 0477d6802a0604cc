"""A rule file from a stranger cannot run code, read files, or take all the time or memory."""

import sys

import pytest
from trust.limits import accepted_or_refused, capped
from trust.rule_files import exercised

import periksa

PART = 'element part "parts"\nfor part\ninput x: number from 0 to 9\n'
DESIGN = "parts: {P1: {}}\n"
LOADED = """
element part "parts"
rows force "forces" of part combined from "loads"
for part.force
input N: kN from -9 to 9
check c require N <= 1 kN
for part
"""
STEEL = "materials(20 MPa, 0.85, 0.003, 400 MPa, 200000 MPa)"


def lines(pattern, count):
    return "".join(pattern.format(n=n, next=n + 1) + "\n" for n in range(count))


def checked(formula):
    return f"{PART}check c require {formula} <= 1\n"


def chain(pattern, first="x", count=40):
    return f"{PART}quantity q0 = {first}\n{lines(pattern, count)}check c require q{count} <= 1\n"


def combined(formula, more=""):
    cases = lines("case C{n} is reversible", 30)
    loads = ", ".join(f"{{case: C{n}, N: 0.1}}" for n in range(30))
    text = f"{cases}{LOADED}{more}combination U = {formula}\n"
    return text, f"parts: {{P1: {{loads: [{{case: D, N: 0.1}}, {loads}]}}}}\n"


def with_bars(formula):
    return f"{PART}input bars: bars\ncheck c require {formula} <= 1 kNm\n", "parts: {P1: {bars: 8D22}}\n"


def column_of(b="400 mm", along="3", steel=STEEL):
    return with_bars(f'nominal_moment(rectangular_column({b}, 400 mm, bars, {along}, 3, 60 mm, {steel}), 0 kN, "+Mx")')


HOSTILE = {
    "tower of powers": checked("9 ^ 9 ^ 9 ^ 9 ^ 9"),
    "huge exponent": checked("1e999999999"),
    "huge power of a unit": checked("(2 mm) ^ 1e308 / (2 mm) ^ 1e308"),
    "overflow in a dimension": checked("((2 mm) ^ 1e308) ^ 1e308"),
    "overflow in a unit": checked("1e308 m4 / (1 mm4)"),
    "long number": checked("9" * 100_000),
    "parentheses": checked("(" * 20_000 + "1" + ")" * 20_000),
    "signs": checked("-" * 20_000 + "1"),
    "long sum": checked("1 + " * 20_000 + "1"),
    "nested calls": checked("abs(" * 5000 + "1" + ")" * 5000),
    "nested conditions": f"{PART}check c require {'not ' * 20_000}x < 1\n",
    "deep scope": f"{PART}for part where {'not ' * 20_000}x < 1\ncheck c require x < 1\n",
    "deep default": f"{PART}input y: number from 0 to 9 default {'-' * 20_000}1\n",
    "deep table key": f"{PART}table t by {'-' * 20_000}x\n| 1 | 2 |\n| 3 | 4 |\n",
    "many branches": f"{PART}quantity q\n{lines('= {n} if x < {n}', 1000)}= 0 otherwise\ncheck c require q < 1\n",
    "long dotted name": checked("part." * 50_000 + "x"),
    "long chain of references": (
        f"{PART}input to: part\ncheck c require {'to.' * 20_000}x < 1\n",
        "parts: {P1: {to: P1}}",
    ),
    "long dotted input": f"{PART}input {'a.' * 20_000}b: flag\n",
    "nested groups": PART + "".join(f"input {'g.' * n}g: group\n" for n in range(600)),
    "long unknown name": checked("x" * 300_000),
    "many unknown names": PART + lines("quantity name{n} = nmae{n}", 300),
    "unclosed sample": PART + 'sample s """' + '""x' * 200_000,
    "spaces": f"{PART}input y: flag or{' ' * 500_000}x",
    "doubling sums": chain("quantity q{next} = q{n} + q{n}"),
    "doubling bounds": chain("quantity q{next} = min(q{n}, q{n})"),
    "doubling conditions": f"{PART}check c require {'(x < 1 or ' * 50}x < 2{')' * 50}\n",
    "doubling given": f"{PART}check c require {'given(' * 25}x{')' * 25}\n",
    "nested sums": (checked("sum(" * 25 + "1" + " over part)" * 25), "parts: {P1: {}, P2: {}, P3: {}}"),
    "nested sums in order": (
        checked("sum(" * 12 + "1" + " over later)" * 12).replace('"parts"', '"parts" ordered'),
        "parts:\n" + lines("  P{n}: {{}}", 25),
    ),
    "nested places": f"{PART}places p0 of part: a0, b0\n" + lines("places p{next} of part.p{n}: a{next}, b{next}", 40),
    "nested pairs": f'{PART}rows p0 "rows" of part\n'
    + lines("places q{n} of part: a{n}, b{n}\npairs p{next} of part.p{n} and part.q{n}", 40),
    "deep rows": f'{PART}rows r0 "r0" of part\n' + lines('rows r{next} "r{next}" of part.r{n}', 2000),
    "many kinds": PART + lines('element e{n} "e{n}s"', 5000),
    "reversible cases": combined("D + " + " + ".join(f"C{n}" for n in range(30))),
    "deep combination": combined("-" * 3000 + "D"),
    "many choices": combined("D + " + " + ".join(f"(C{n} or 2 * C{n})" for n in range(30))),
    "doubling choices": combined("e40", "effect e0 = D\n" + lines("effect e{next} = e{n} or e{n}", 40)),
    "aliases in a sample": f'{PART}sample s """\na0: &a0 [1, 1]\n{lines("a{next}: &a{next} [*a{n}, *a{n}]", 60)}"""\n'
    "quantity q = 1 example in s gives 1\n",
    "deep sample": f'{PART}sample s """\nparts: {"[" * 50_000}\n"""\nquantity q = 1 example in s gives 1\n',
    "a billion bars": column_of(along="1e9"),
    "a huge section": column_of(b="1e300 mm"),
    "no materials": column_of(steel="materials(0 MPa, 0, 0, 0 MPa, 0 MPa)"),
    "no width": with_bars(
        "laid.depth * 1 N <= 1 kNm\nquantity laid = pack(bars, 0 mm, 0 mm, 0 mm)\ncheck d require 0 kNm"
    ),
}


@pytest.mark.parametrize("name", HOSTILE)
def test_it_ends_cleanly_within_the_caps(name, tmp_path):
    text, design = HOSTILE[name] if isinstance(HOSTILE[name], tuple) else (HOSTILE[name], DESIGN)
    with accepted_or_refused():
        exercised(text, tmp_path, design)


@pytest.mark.parametrize("formula", ['eval("1")', 'open("x")', "x.__class__", "__import__(1)", "np.pi", "x.real"])
def test_python_is_out_of_reach(formula, tmp_path):
    with capped(), pytest.raises(periksa.InputError):
        exercised(checked(formula), tmp_path, DESIGN)


def test_a_title_is_never_a_template(tmp_path):
    title = "{{ 6 * 7 }} {0.__class__} %(name)s"
    assert title in exercised(f'{PART}check c en "{title}" require 2 < 1\n', tmp_path, DESIGN)[1]


@pytest.mark.parametrize(
    "sample",
    [
        "model: {{files: ['{0}']}}",
        "analysis: {{files: ['{0}']}}",
        "parts: !!python/object/apply:builtins.open ['{0}']",
        "parts: !include '{0}'",
        "standards: ['{0}']",
    ],
)
def test_a_sample_opens_no_file(sample, write, tmp_path):
    private, opened = write("Story,Beam\n", "private.csv"), []
    sys.addaudithook(
        lambda event, details: (
            opened.append(details[0]) if event == "open" and "private.csv" in str(details[0]) else None
        )
    )
    text = f'{PART}sample s """\n{sample.format(private)}\n"""\nquantity q = 1 example in s gives 1\n'
    with accepted_or_refused():
        exercised(text, tmp_path, DESIGN)
    assert not opened
    private.read_text()
    assert opened

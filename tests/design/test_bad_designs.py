import pytest
from beams import HEAD, beam, line_of

import periksa
from periksa.rulebook.library import Library

FAULTS = {
    "unknown key": ({"covr": "40 mm"}, "covr", "did you mean `cover`?"),
    "misplaced key": ({"stirrups": "2D10-100"}, "    stirrups", "it belongs under"),
    "wrong dimension": ({"h": "560 MPa"}, "560 MPa", "give it in mm"),
    "unknown unit": ({"h": "560 mmm"}, "560 mmm", "did you mean `mm`?"),
    "centimetres": ({"b": "40"}, "b: 40", "did you mean `40 cm`?"),
    "either": ({"l": "2500"}, "l: 2500", "did you mean `2500 mm`?"),
    "millimetres": ({"l": "6000"}, "l: 6000", "did you mean `6000 mm`?"),
    "sign": ({"fc": "-25"}, "fc: -25", "check its sign"),
    "not a number": ({"h": ".nan"}, ".nan", "is not a number"),
    "unknown word": ({"system": "SRPMX"}, "SRPMX", "the choices are SRPMB"),
    "too wide": ({"left": "{top: [12D20]}"}, "12D20", "use more layers"),
    "too deep": ({"left": "{top: 60D20}"}, "60D20", "use fewer or larger bars"),
    "no spacing": ({"left": "{stirrups: D10-2}"}, "D10-2", "give from 25 to 1000 mm"),
    "split number": ({"forces": "[{at: left, M: -193,421 kNm}]"}, "193,421", "write `-193.421 kNm`"),
    "unknown place": ({"forces": "[{at: middle, M: 1}]"}, "middle", "is not a place in a beam"),
    "no place": ({"forces": "[{M: 1}]"}, "M: 1", "add `at:`"),
    "unknown claim": ({"claims": "{betta1: 0.85}"}, "betta1", "did you mean `beta1`?"),
    "key twice": ({"lebar": "300"}, "lebar", "repeats `b`"),
    "list for a value": ({"h": "[1, 2]"}, "[1, 2]", "must be one value"),
    "value for keys": ({"left": "3D20"}, "left: 3D20", "must be keys with values"),
    "tag": ({"h": "!!python/object/apply:os.getcwd []"}, "!!python", "no use for YAML tags"),
    "syntax": ({"h": "560: 1"}, "560: 1", "not valid YAML"),
}


@pytest.mark.parametrize(("changes", "fragment", "fix"), FAULTS.values(), ids=FAULTS)
def test_a_fault_names_its_line_and_its_fix(check, changes, fragment, fix):
    design = beam(**changes)
    result = check(design)
    assert (result.code, result.out) == (2, "")
    assert f"design.yaml:{line_of(design, fragment)}:" in result.err
    assert fix in result.err
    assert result.err.count("error:") == 1


def test_every_fault_is_worded_in_indonesian(write):
    design = (
        HEAD
        + "beams:\n"
        + "".join(
            beam(**changes).partition("beams:\n")[2].replace("B1:", f"B{number}:")
            for number, (changes, _, _) in enumerate(FAULTS.values())
            if "!!" not in str(changes) and "560: 1" not in str(changes)  # these two stop the reading
        )
    )
    with pytest.raises(periksa.InputError) as refused:
        periksa.load(write(design))
    english, indonesian = refused.value.problems, refused.value.in_language("id").problems
    assert len(english) == len(FAULTS) - 2
    for first, second in zip(english, indonesian, strict=True):
        assert (first.code, first.line) == (second.code, second.line)
        assert first.message != second.message
        assert first.help != second.help
    assert "`h: 560 MPa` adalah tegangan (MPa), bukan panjang (mm)" in [each.message for each in indonesian]


def test_all_faults_are_reported_at_once(check):
    design = beam(covr="40", l="6 kN", left="{top: [12D20]}") + "  B2: {b: 40, ln: 5,4 m}\n  B1: {}\nbeems: {}\n"
    errors = check(design).err
    for fragment in ("covr", "6 kN", "12D20", "b: 40", "B1: {}", "beems"):
        assert f"design.yaml:{line_of(design, fragment)}:" in errors
    assert errors.count("error:") == 7


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "is empty"),
        ("- 1\n", "is not a design"),
        ("format: 2\nstandards: [SNI 2847:2019]\n", "upgrade Periksa"),
        ("format: 1\n", "names no standard"),
        ("standards: [SNI 2847:2017]\n", "SNI 2847:2019"),
        (HEAD.replace("cover", "covr"), "not an input of any element"),
        (HEAD.replace("gravity", "SRPMX"), "is not known"),
        (beam(head=HEAD.replace("25 MPa", "250")), "did you mean `250 kg/cm2`?"),
        (HEAD + "beams:\n  - B1\n", "must be names with values"),
        (HEAD + "---\nbeams: {}\n", "a second design"),
        (HEAD + "beams:\n\tB1: {}\n", "indent with spaces"),
        (HEAD + "beams: &loop {B1: *loop}\n", "repeats nothing"),
        (HEAD + "beams: " + "[" * 5000, "nested more than 20 deep"),
        ("a0: &a0 [x, x]\n" + "".join(f"a{n + 1}: &a{n + 1} [{f'*a{n}, ' * 9}]\n" for n in range(9)), "aliases repeat"),
        (HEAD + "#" * 2_000_001, "larger than the limit of 2 MB"),
    ],
    ids=lambda text: text[-24:],
)
def test_a_file_that_is_no_design_is_refused(check, text, cause):
    result = check(text)
    assert result.code == 2
    assert cause in result.err


def test_every_shipped_validation_has_its_fix_in_both_languages():
    statements = (each for folder in Library(()).folders.values() for each in folder.statements)
    validations = [each for each in statements if getattr(each, "role", "") == "validate"]
    assert {frozenset(each.fixes) for each in validations} == {frozenset({"en", "id"})}

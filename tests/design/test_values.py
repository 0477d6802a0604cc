import pytest
from beams import HEAD, beam

from periksa.common.numbers import Decimals, ValueFault
from periksa.design.notation import read_bars, read_spaced

FIGURES = ("rule", "where", "verdict", "demand", "limit")


@pytest.mark.parametrize(
    ("text", "read", "pinned"),
    [
        ("5D22", "5D22", False),
        ("6 D 16", "6D16", False),
        ("12-D25", "12D25", False),
        ("4φ12", "4Ø12", False),
        ("4P12", "4Ø12", False),
        ("2D22 + 1D19", "2D22+1D19", True),
        ("[10D22]", "10D22", True),
        ("[4D22, 2D22]", "[4D22, 2D22]", True),
    ],
)
def test_bars(text, read, pinned):
    assert (str(read_bars(text)), read_bars(text).pinned) == (read, pinned)


@pytest.mark.parametrize(
    ("text", "read"),
    [
        ("2D10-100", "2D10-100"),
        ("Ø10 – 150 mm", "Ø10-150"),
        ("∅8@15 cm", "Ø8-150"),
        ("4 kaki D13 – 100", "4D13-100"),
        ("M8-150", "M8-150"),
        ("D10-112,5", "D10-112.5"),
    ],
)
def test_spaced_bars(text, read):
    assert str(read_spaced(text)) == read


@pytest.mark.parametrize(
    ("read", "text"),
    [(read_bars, text) for text in ("D22", "0D22", "5D220", "5X22", "5D22+", "2D10-100", "999D22")]
    + [(read_spaced, text) for text in ("D10", "0D10-100", "D10-0", "D10-15 mm", "2D10-100 (4 kaki)", "D10-5000")],
)
def test_impossible_bars_are_refused(read, text):
    with pytest.raises(ValueFault):
        read(text)


@pytest.mark.parametrize(
    ("text", "others", "value"),
    [
        ("0,85", [], 0.85),
        ("1.250,5", [], 1250.5),
        ("1,250.5", [], 1250.5),
        ("1.250.000", [], 1_250_000),
        ("−1.5e3", [], -1500),
        ("1.250", ["0,85"], 1250),
        ("1.250", ["5.4 m"], 1.25),
        ("193,421", ["5,4 m"], 193.421),
    ],
)
def test_the_rest_of_a_file_settles_its_decimal_mark(text, others, value):
    assert Decimals.shown_by(others).read(text).value == value


@pytest.mark.parametrize("others", [[], ["0,85", "5.4"]])
def test_a_number_that_nothing_settles_is_refused(others):
    with pytest.raises(ValueFault, match=r"number\.ambiguous"):
        Decimals.shown_by(others).read("193,421")


def test_the_decimal_setting_decides_and_a_guess_is_reported(check):
    def shear(head):
        result = check(beam(head=head, ln=None, forces="[{at: left, V: 1.250 kN}]"))
        return result.finding("B1", "beam.shear", "left")["demand"], len(result.json["notes"])

    assert shear(HEAD + "decimal: comma\n") == (1250, 0)
    assert shear(HEAD) == (1.25, 1)


def test_other_units_and_indonesian_keys_give_the_same_findings(check):
    other = beam(
        b=None,
        lebar="30 cm",
        h="0,56 m",
        l="6000 mm",
        support=None,
        Tumpuan="{atas: 3 D 20, bawah: 2D16, sengkang: 2D10 - 100}",
        forces="[{at: tumpuan, M: -1e8 Nmm, V: 100000 N}, {at: lapangan, M: 100, V: 20}]",
    )
    found, usual = ([f[key] for f in check(each).json["findings"] for key in FIGURES] for each in (other, beam()))
    assert found == pytest.approx(usual)


def test_a_concrete_grade_is_converted_and_reported(check):
    result = check(beam(fc="K-300"))
    assert result.finding("B1", "material.min_fc")["limit"] == pytest.approx(300 * 0.0981 * 0.83, rel=1e-3)
    assert "K-300" in result.json["notes"][0]


def test_an_end_refines_what_the_supports_share(check):
    result = check(beam(right="{stirrups: 2D10-200}"))
    limits = [result.finding("B1", "beam.shear", end)["limit"] for end in ("left", "right")]
    assert limits == pytest.approx([331.2, 0.75 * (127.5 + 157.1)], abs=0.06)


def test_anchors_and_merges_repeat_a_beam(check):
    result = check(beam().replace("  B1:", "  B1: &usual") + "  1.10: {<<: *usual, h: 300 mm}\n")
    assert result.finding("B1", "beam.min_depth")["verdict"] == "pass"
    assert result.finding("1.10", "beam.min_depth")["verdict"] == "fail"


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_windows_encodings_read_the_same(check, run, tmp_path, encoding):
    design = beam(span="{top: none, bottom: 3D20, stirrups: 2Ø10-100}")
    (path := tmp_path / "my design.yaml").write_bytes(design.replace("\n", "\r\n").encode(encoding))
    assert run("check", path, "--format", "json").json["findings"] == check(design).json["findings"]

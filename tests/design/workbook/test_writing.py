"""Any tree can be written as a workbook, and reads back as the same design."""

import zipfile

import pytest
from effort import slow
from workbooks import data, written

from periksa.common.diagnostics import InputError
from periksa.design.form_fields import fields_of, lists_of
from periksa.design.forms import AT, CASE, form_of
from periksa.design.starters.examples import EXAMPLE
from periksa.design.workbook.headings import HeadingTarget, headings_of, split_unit
from periksa.design.workbook.writing import write_workbook
from periksa.rulebook.loading import load_book

AWKWARD = """
    project: "=HYPERLINK(1)"
    standards: [SNI 2847:2019]
    decimal: comma
    defaults: {fc: K-350, fy: 420, fyt: "4.200 kg/cm2", selimut: 4 cm}
    beams:
      "1.10":
        lebar: 35 cm
        h: 1.000
        l: "6,125"
        tumpuan: {atas: [4D22, 2D22], bawah: {bars: "[7D22]"}, sengkang: 2D10-100}
        right: {top: 5D22}
        span: {top: none, bottom: 2D22+1D19}
        forces:
          - {at: kiri, case: "1,2D + 1,6L", Mu: "-19,342 tf.m"}
          - {at: span}
        claims: {left: {d: "918,5 mm"}, rho_min: "0,0030"}
      B 30x60:
"""
LOADED = """
    standards: [SNI 2847:2019]
    defaults: {fc: 25, fy: 420, fyt: 420, cover: 40}
    beams:
      B1:
        b: 300
        h: 500
        span: {top: 2D19, bottom: 3D19, stirrups: D10-150}
        loads: [{at: span, case: D, M: 40}, {at: span, case: L, M: 20}]
"""


def as_workbook(path, folder, language="en"):
    found = written(path)
    target = folder / f"{path.stem}-{language}.xlsx"
    target.write_bytes(write_workbook(found.entries, found.book, language))
    return target


def outcome(run, path):
    result = run("check", path, "--format", "json")
    assert result.code != 2, result.err
    return result.code, result.json["findings"], result.json["claims"]


@pytest.mark.parametrize("language", ["en", "id"])
def test_an_awkward_design_survives_two_round_trips(run, write, tmp_path, language):
    path = write(AWKWARD)
    once = as_workbook(path, tmp_path, language)
    assert outcome(run, once) == outcome(run, as_workbook(once, tmp_path)) == outcome(run, path)
    assert data(once)["project"] == "=HYPERLINK(1)"
    with zipfile.ZipFile(once) as archive:
        assert not any(b"<f>" in archive.read(name) for name in archive.namelist())


@pytest.mark.parametrize("language", ["en", "id"])
def test_loads_and_combinations_survive_a_round_trip(run, write, tmp_path, language):
    path = write("""
        standards: [SNI 2847:2019, SNI 1727:2020]
        building: {SDS: 0.5, rho: 1.3, wind: {pressure: 0.7}}
        combinations: [1.4D, {D: 1.2, L: 1.5}, {U3: 1.3D + L ± 1.3E}]
        floors:
          F1: {use: office, live: 2.4, dead: 3, layers: [{material: slab, thickness: 120}, {weight: 0.5}]}
        beams:
          B1:
            loads:
              - {at: left, station: a, case: D, M: -30}
              - {at: left, station: b, case: D, M: -35}
    """)
    assert outcome(run, as_workbook(path, tmp_path, language)) == outcome(run, path)
    assert run("check", path).code == 1


def test_the_worked_example_is_a_sound_design(run, write, tmp_path):
    path = write(f"standards: [{', '.join(e.name.text for e in load_book().editions)}]\n{EXAMPLE.read_text('utf-8')}")
    assert outcome(run, as_workbook(path, tmp_path, "id")) == outcome(run, path)


@slow
def test_the_reference_designs_give_the_same_findings(run, shared, tmp_path):
    (tmp_path / "exports").symlink_to(shared / "exports")
    (folder := tmp_path / "cases").mkdir()
    results = {path: run("check", path, "--format", "json") for path in sorted((shared / "cases").glob("*.yaml"))}
    sound = {path: result for path, result in results.items() if result.code != 2}
    assert sound
    for path, result in sound.items():
        expected = result.code, result.json["findings"], result.json["claims"]
        assert outcome(run, as_workbook(path, folder)) == expected, path.name


def test_nested_keys_of_any_shape_are_carried(write, tmp_path):
    path = write("""
        standards: SNI 2847:2019
        analysis:
          files: ["a, b.csv", "[old].xlsx", "[c]"]
          units: kN, m
          cases: {"1.2D (kN)": D, EQ m: {kind: E}, 'say "x"': L}
          stages: [{from: L1, to: [L2, L3]}, {}]
          loads: {Dead load: D, "1.5": [L, Lr]}
    """)
    assert data(as_workbook(path, tmp_path))["analysis"] == data(path)["analysis"]


def test_a_name_that_would_be_a_comment_is_refused(write, tmp_path):
    with pytest.raises(InputError, match="for a comment"):
        as_workbook(write('standards: SNI 2847:2019\nbeams: {"# B1": {b: 300}}'), tmp_path)


def test_every_input_has_a_heading_that_means_it_alone():
    book = load_book()
    for kind in book.kinds.elements:
        element = form_of(book, kind)
        for rows, form in {"": element, **lists_of(element)}.items():
            for field in fields_of(form).values():
                if field.keys not in ((AT,), (CASE,)):
                    assert headings_of(element, rows).find([split_unit(field.name)[0]]) == [HeadingTarget(field, rows)]


def test_load_cases_stay_unfactored(run, write, tmp_path):
    path = write(LOADED)
    findings = outcome(run, as_workbook(path, tmp_path, "id"))[1]
    assert findings == outcome(run, path)[1]
    assert any(finding["demand"] == pytest.approx(1.2 * 40 + 1.6 * 20) for finding in findings)


@pytest.mark.parametrize("combinations", ["[1.3D + 1.125L]", '[1.4D, "1.3D + 1.125L"]'])
def test_a_design_keeps_its_own_combinations(run, write, tmp_path, combinations):
    path = write(f"{LOADED}    combinations: {combinations}")
    converted = as_workbook(path, tmp_path)
    assert outcome(run, converted) == outcome(run, path)
    assert "1.3D + 1.125L" in data(converted)["combinations"]

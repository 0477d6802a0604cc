"""The layouts that schedules have before anyone has heard of Periksa."""

import pytest
from workbooks import LEFT, UP, data, written

B1 = {
    "b": "300 mm",
    "h": "600 mm",
    "side": "2D13",
    "support": {"top": "5D22", "bottom": "3D22", "stirrups": "Ø10-100"},
    "span": {"top": "2D22", "bottom": "4D22", "stirrups": "Ø10-150"},
}
BEAM_LAYOUTS = {
    "merged": [
        ["Tabel 3. Rekapitulasi Penulangan Balok", LEFT, LEFT],
        [],
        ["Tipe\nBalok", "Area", "Dimensi\n(mm)", "Longitudinal", LEFT, "Pinggang", "Sengkang"],
        [UP, UP, UP, "Atas", "Bawah", UP, UP],
        ["B1", "Tumpuan", "300 x 600", "5D22", "3D22", "2D13", "Ø10-100"],
        [UP, "Lapangan", UP, "2D22", "4D22", UP, "Ø10-150"],
    ],
    "size beside the name": [
        ["Balok (mm)", LEFT, "Lokasi", "Tulangan Longitudinal", LEFT, LEFT, "Tulangan Geser"],
        [UP, "", UP, "Atas", "Bawah", "Pinggang", UP],
        ["B1", "300x600", "Tumpuan", "5D22", "3D22", "2D13", "Ø10-100"],
        [UP, UP, "Lapangan", "2D22", "4D22", UP, "Ø10-150"],
    ],
    "size in the name": [
        ["Balok", "Lokasi", "Atas", "Bawah", "Pinggang", "Sengkang"],
        ["B1\n300 x 600 mm", "Tump.", "5D22", "3D22", "2D13", "Ø10-100"],
        ["", "Lap.", "2D22", "4D22", "", "Ø10-150"],
    ],
    "one row": [
        ["No", "Nama", "Dimensi", LEFT, "Tumpuan", LEFT, LEFT, "Lapangan", LEFT, LEFT, "Tul. Pinggang"],
        [UP, UP, "b", "h", "Atas", "Bawah", "Sengkang", "Atas", "Bawah", "Sengkang", UP],
        ["", "", "mm", "mm"],
        [1, "B1", 300, 600, "5D22", "3D22", "Ø10-100", "2D22", "4D22", "Ø10-150", "2D13"],
    ],
    "tiers that are not merged": [
        ["", "", "", "Support", "", "", "Span"],
        ["", " NAME ", "h x b [mm]", "TOP", "bottom", "stirrups", "top", "bottom", "stirrups", "side bars"],
        ["", "B1 ", "600/300", "5D22", "3D22", "Ø10-100", "2D22", "4D22", "Ø10-150", "2D13"],
    ],
    "as on a drawing": [
        ["DETAIL BALOK", LEFT, LEFT],
        ["Tipe", "B1", LEFT],
        ["Posisi", "Tumpuan", "Lapangan"],
        ["Ukuran", "300 × 600 mm", LEFT],
        ["Tul. atas", "5D22", "2D22"],
        ["Tul. bawah", "3D22", "4D22"],
        ["Tul. pinggang", "2D13", "2D13"],
        ["Sengkang", "Ø10-100", "Ø10-150"],
    ],
}


@pytest.mark.parametrize("layout", BEAM_LAYOUTS)
def test_every_layout_gives_the_same_beam(workbook, layout):
    assert data(workbook({"Penulangan Balok": BEAM_LAYOUTS[layout]}))["beams"] == {"B1": B1}


def test_notation_as_reports_print_it(run, workbook):
    rows = [
        ["Balok", "Dimensi", "Lokasi", "Atas", "Bawah", "Sengkang", "Selimut (cm)", "Mutu beton"],
        ["B1", "40 x 55 cm", "Tumpuan", "6 D 16 mm", "3-D16", "∅10 − 100 𝑚𝑚", 4, "K-300"],
    ]
    design = [["Standar", ":", "SNI 2847:2019"], ["Sistem", ":", "SRPMK"], ["fy (MPa)", ":", 420]]
    result = run("check", workbook({"design": design, "Sheet1": rows}), "--format", "json")
    spacing = result.finding("B1", "special_beam.hoop_spacing", "left")
    assert (spacing["demand"], spacing["limit"], spacing["verdict"]) == (100, 6 * 16, "fail")


def test_columns_with_ties_inside_and_outside_lo(workbook):
    rows = [
        ["Kolom", "Tulangan Longitudinal", "Tulangan Geser", LEFT, "Lokasi"],
        [UP, UP, "Sepanjang 𝑙𝑜", "Diluar 𝑙𝑜", UP],
        ["K1 850 x 800", "16D25", "4 kaki D13 – 100 mm", "4 kaki D13 – 150 mm", "Lt. dasar – 4"],
    ]
    path = workbook({"Tabel 3": rows})
    ties = {"end_ties": "4 kaki D13 – 100 mm", "ties": "4 kaki D13 – 150 mm"}
    assert data(path)["columns"] == {"K1": {"b": "850", "h": "800", "bars": "16D25", **ties}}
    assert [note.values for note in written(path).notes] == [{"sheet": "Tabel 3", "cells": "E1 `Lokasi`"}]


def test_a_column_with_a_row_for_its_ends(workbook):
    rows = [
        ["Tipe Kolom", "Daerah", "Tul. utama", "Sengkang"],
        ["K1", "Tumpuan", "12-D25", "D10-100"],
        [UP, "Lapangan", UP, "D10-150"],
    ]
    assert data(workbook({"K": rows}))["columns"] == {
        "K1": {"bars": "12-D25", "end_ties": "D10-100", "ties": "D10-150"}
    }


def test_a_mesh_serves_both_directions_of_a_slab(workbook):
    rows = [
        ["Pelat", "Tulangan (Wiremesh)", LEFT, "Lokasi"],
        [UP, "Tumpuan", "Lapangan", UP],
        ["Tipe 1", "M10-150mm", "M8-150mm", "Lantai Dasar"],
    ]
    faces = {"top": "M10-150mm", "bottom": "M8-150mm"}
    assert data(workbook({"Pelat": rows}))["slabs"] == {"Tipe 1": {"x": faces, "y": faces}}


def test_tables_one_below_another(workbook):
    rows = [
        ["Tipe Balok", "b", "h"],
        ["B1", 300, 500],
        ["B2"],
        [],
        ["Daftar kolom"],
        ["Tipe Kolom", "Dimensi (mm)", "Tulangan", LEFT, "Lantai", "Gedung"],
        [UP, UP, "Longitudinal", "Sengkang", UP, UP],
        ["K30/30", "300 x 300", "8D13", "Ø10 - 200 mm", "6-7", "A"],
    ]
    found = data(workbook({"Rekap": rows}))
    assert found["beams"] == {"B1": {"b": "300", "h": "500"}, "B2": {}}
    assert found["columns"] == {"K30/30": {"b": "300 mm", "h": "300 mm", "bars": "8D13", "ties": "Ø10 - 200 mm"}}


def test_ends_that_differ_and_bars_that_run_through(workbook):
    rows = [["name", "Atas tumpuan kiri", "right.top", "bottom", "b"], ["B 30x60", "5D19", "4D19", "3D19"]]
    through = {"bottom": "3D19"}
    expected = {"left": {"top": "5D19"}, "right": {"top": "4D19"}, "support": through, "span": through}
    assert data(workbook({"beams": rows}))["beams"] == {"B 30x60": expected}


def test_forces_on_their_own_sheet_find_names_that_became_numbers(workbook):
    forces = [["Balok", "Lokasi", "Kombinasi", "Mu (tf.m)"], [101, "Tumpuan kiri", 1, -12.5], ["", "span", "", 8]]
    found = data(workbook({"Gaya": forces, "beams": [["name", "b"], ["101", 300]]}))
    rows = [{"at": "left", "case": "1", "M": "-12.5 tf.m"}, {"at": "span", "M": "8 tf.m"}]
    assert found["beams"] == {"101": {"b": "300", "forces": rows}}


def test_forces_beside_the_bars(workbook):
    rows = [["name", "at", "top", "Mu", "forces.V"], ["B1", "support", "4D19", -90, 70], ["", "span", "2D19", 60]]
    expected = [{"at": "support", "M": "-90", "V": "70"}, {"at": "span", "M": "60"}]
    assert data(workbook({"beams": rows}))["beams"]["B1"]["forces"] == expected


def test_a_joint_lists_its_beams_in_one_cell(workbook):
    rows = [["name", "below", "x", "y.first"], ["J1", "K1", "B1, B2", "B1"]]
    expected = {"below": "K1", "x": "B1, B2", "y": {"first": {"beam": "B1"}}}
    assert data(workbook({"joints": rows}))["joints"] == {"J1": expected}


def test_nested_keys_and_lists_on_the_design_sheet(workbook):
    design = [
        ["key", "value", "", "# why"],
        ["standards", "SNI 2847:2019", "", "the current one"],
        ["project", "[Draft] Tower [A]"],
        ["analysis.files", "a.xlsx", "b.csv"],
        ["analysis.files", "c.e2k"],
        ["kombinasi.U1.D", 1.125],
        ['analysis.cases."EQ.X"', "{kind: E, scale: 1.5}"],
    ]
    found = data(workbook({"design": design}))
    assert found["combinations"] == {"U1": {"D": "1.1250"}}
    assert found["project"] == "[Draft] Tower [A]"
    assert found["analysis"] == {
        "files": ["a.xlsx", "b.csv", "c.e2k"],
        "cases": {"EQ.X": {"kind": "E", "scale": "1.5"}},
    }


def test_each_value_knows_its_cell(workbook):
    (beam,) = written(workbook({"Balok": BEAM_LAYOUTS["merged"]})).entries["beams"].value.entries
    place = next(value for key, value in beam.value.entries if key.text == "side").span.place
    assert (place.sheet, place.cell) == ("Balok", "F5")


def test_a_note_on_what_is_left_out_has_its_place(workbook):
    path = workbook({"Balok": [["nama", "b", "Keterangan"], ["B1", 300, "lama"]], "Catatan": [["revisi 2"]]})
    assert [(note.code, note.place.file, note.place.sheet, note.place.cell) for note in written(path).notes] == [
        ("workbook.sheet_not_read", str(path), "Catatan", None),
        ("workbook.cells_not_read", str(path), "Balok", "C1"),
    ]


def test_the_building_may_have_a_column_for_each_direction(workbook):
    rows = [["Parameter", "Arah X", "Arah Y"], ["Ss", 0.8, LEFT], ["T (detik)", 0.9], ["Vt", 100, 120]]
    expected = {"Ss": "0.8", "x": {"T": "0.9 detik", "Vt": "100"}, "y": {"Vt": "120"}}
    assert data(workbook({"Gedung": rows}))["building"] == expected


def test_a_storey_or_a_block_before_the_name_is_a_remark(workbook):
    rows = [["Gedung", "Lantai", "Tipe Balok", "Lebar", "Tinggi", "Pinggang"], ["A", 2, "B1", 300, 500, "2D10"]]
    assert data(workbook({"Rekap": rows}))["beams"] == {"B1": {"b": "300", "h": "500", "side": "2D10"}}


def test_the_longest_name_of_a_kind_decides(workbook):
    found = data(workbook({"Balok kopel": [["nama", "b"], ["CB1", 300]], "Lantai 2 balok": [["nama", "side"], ["B1"]]}))
    assert (list(found["coupling_beams"]), list(found["beams"])) == (["CB1"], ["B1"])


def test_the_unit_of_a_heading_holds_for_a_spacing_and_for_a_size(workbook):
    rows = [["nama", "x.bawah (cm)", "kolom (cm)"], ["LANTAI 2", LEFT, LEFT], ["S1", "D10-25", "120 x 100"]]
    expected = {"x": {"bottom": "D10-25 cm"}, "column": "120 cm x 100 cm"}
    assert data(workbook({"plat": rows}))["slabs"] == {"S1": expected}

import pytest
from analysis.samples import BEAMS, delimited, saved, workbook
from typer.testing import CliRunner

from periksa.analysis import survey_exports
from periksa.analysis.files.known_tables import BY_KIND, table_label
from periksa.analysis.inspection import as_data, as_text
from periksa.cli import app
from periksa.common.messages import LANGUAGES


def test_json_counts_mode_shapes_but_leaves_them_out_of_the_extremes(tmp_path):
    (entry,) = as_data(survey_exports([workbook(tmp_path / "a.xlsx", BEAMS)]))["tables"]
    assert (entry["kind"], entry["rows"], entry["members"]) == ("beam_forces", 6, 2)
    assert entry["extremes"] == pytest.approx({"P": 12.5, "V2": 80.5, "V3": 1, "T": 2, "M2": 3, "M3": 1250})


def test_unknown_units_are_said_and_never_shown_as_kilonewtons(tmp_path):
    paths = [saved(tmp_path / "a.csv", delimited([BEAMS[1], *BEAMS[3:]]))]
    (entry,) = as_data(survey_exports(paths))["tables"]
    assert (entry["units"], entry["extremes"], entry["extremes_as_written"]["M3"]) == (None, {}, 1250)
    assert "units unknown" in as_text(survey_exports(paths))
    printed = CliRunner().invoke(app, ["inspect", str(paths[0]), "--units", "kgf, m", "--decimal", "point"]).stdout
    assert "M3 12.2583 kNm" in printed  # 1250 × 9.80665 / 1000


@pytest.fixture
def tables(tmp_path):
    return survey_exports([workbook(tmp_path / "a.xlsx", [*BEAMS, ["Budi"]], [["Item", "Cost"], ["Sand", 5]])])


def test_text_in_each_language(tables):
    assert as_text(tables).splitlines()[1:] == [
        "  beam forces: 6 rows, 2 members, 4 cases",
        "    from sheet `Sheet1`, row 2; in m, kN, kN-m",
        "    largest: P 12.5 kN, V2 80.5 kN, V3 1 kN, T 2 kNm, M2 3 kNm, M3 1250 kNm",
        "    mode shapes, left out: 1 row",
        "    sheet `Sheet1`, cell A10: a remark is not read: `Budi`",
        "  not read (rows): Sheet2 (1)",
    ]
    assert as_text(tables, "id").splitlines()[1:] == [
        "  gaya balok: 6 baris, 2 komponen, 4 kasus",
        "    dari lembar `Sheet1`, baris 2; dalam m, kN, kN-m",
        "    terbesar: P 12,5 kN; V2 80,5 kN; V3 1 kN; T 2 kNm; M2 3 kNm; M3 1250 kNm",
        "    bentuk ragam, tidak dipakai: 1 baris",
        "    lembar `Sheet1`, sel A10: keterangan tidak dibaca: `Budi`",
        "  tidak dibaca (jumlah baris): Sheet2 (1)",
    ]


def test_json_translates_only_places_and_notes(tables):
    english, indonesian = (as_data(tables, language)["tables"][0] for language in LANGUAGES)
    place = f"{english['file']}, lembar `Sheet1`, baris 2"
    assert indonesian == english | {"place": place, "notes": ["keterangan tidak dibaca: `Budi`"]}


@pytest.mark.parametrize("language", LANGUAGES)
def test_every_kind_of_table_has_a_name_of_its_own(language):
    kinds = [*BY_KIND, "members"]  # which only an .e2k file gives
    assert len({table_label(kind).worded(language) for kind in kinds}) == len(kinds)

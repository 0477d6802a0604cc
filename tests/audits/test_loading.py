import subprocess
import sys

import pytest

from periksa.audits.audit import Audit
from periksa.audits.loading import load_design
from periksa.common.diagnostics import InputError
from periksa.design.yaml.reading import MOST_BYTES
from periksa.report.views.hashes import inputs_hash

DESIGN = "format: 1\nstandards: [SNI 2847:2019]\nbeams:\n  B1: {b: 300 mm, h: 500 mm}\n"


def refusal(path, text, language="en"):
    with pytest.raises(InputError) as failure:
        load_design(path, text=text)
    (problem,) = failure.value.in_language(language).problems
    return problem


def test_text_is_read_as_its_file_would_be(write, tmp_path):
    saved = load_design(write(DESIGN))
    unsaved = load_design(tmp_path / "unsaved.yaml", text="\ufeff" + DESIGN.replace("\n", "\r\n"))
    assert inputs_hash(unsaved) == inputs_hash(saved)
    assert unsaved.source.text == saved.source.text == DESIGN


def test_the_path_places_the_exports_of_a_text(root):
    folder = root / "examples" / "frame"
    design = load_design(folder / "unsaved.yaml", text=(folder / "design.yaml").read_text(encoding="utf-8"))
    assert {file.parent for file in design.files[1:]} == {folder}


@pytest.mark.parametrize(
    ("name", "text", "code"),
    [
        ("a.xlsx", DESIGN, "design.text_for_workbook"),
        ("a.yaml", DESIGN + "\0", "file.not_text"),
        ("a.yaml", DESIGN + "\ud800", "file.not_text"),
        ("a.yaml", "é" * (MOST_BYTES // 2 + 1), "file.too_large"),
        ("a.yaml", "", None),
    ],
    ids=["workbook", "nul", "surrogate", "large", "empty"],
)
def test_text_that_no_design_file_could_hold_is_refused(write, name, text, code):
    path = write(DESIGN, name)  # the sound file beside it must not be read in its stead
    problem = refusal(path, text)
    assert problem.file == str(path)
    assert code in (problem.code, None)


def test_an_invalid_design_is_refused_in_the_words_of_its_rule(tmp_path):
    text = DESIGN.replace("h: 500 mm", "h: 500 mm, l: 4 m, ln: 4.5 m")
    english, indonesian = (refusal(tmp_path / "a.yaml", text, language) for language in ("en", "id"))
    book = load_design(tmp_path / "a.yaml", text=DESIGN).book
    (declared,) = (rule.declared for rule in book.rules if rule.id == english.values["rule"])
    assert (english.code, english.line) == ("invalid.value", 4)
    assert english.message == f"`B1`: {declared.titles['en']} (4500 against 4000 mm)"
    assert indonesian.message == f"`B1`: {declared.titles['id']} (4500 terhadap 4000 mm)"
    assert (english.help, indonesian.help) == (declared.fixes["en"], declared.fixes["id"])


def test_each_note_on_a_model_has_a_place(root):
    design = load_design(root / "examples" / "frame" / "design.yaml")
    assert design.notes
    assert [note.code for note in design.notes if not note.place] == []


def test_an_audit_leaves_its_design_as_it_was(root):
    design = load_design(root / "examples" / "building.yaml")
    tables = [design.tables[kind] for kind in design.book.kinds]
    for column in (column for table in tables for column in (table.parent, *table.given.values())):
        column.flags.writeable = False

    def state():
        return repr(vars(design)), [list(table.given) for table in tables], inputs_hash(design)

    before = state()
    assert Audit(design, strict=True).counts
    assert state() == before


def test_a_design_without_a_model_does_not_import_the_readers_of_models(write):
    load = f"import sys, periksa; periksa.audit(periksa.load({str(write(DESIGN))!r}))"
    probe = f"{load}; print('periksa.analysis' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", probe], capture_output=True, text=True, check=True).stdout == "False\n"

import datetime

import numpy as np
import pytest
from report_designs import BUILDING, tower
from reviewing import DESIGN, HOOKS, KEY, SOIL, STRENGTH, fill_in, records, row_of

from periksa.audits.audit import Audit
from periksa.audits.loading import load_design
from periksa.checklists.applicable_rules import possible_rules
from periksa.checklists.build import filled
from periksa.report.i18n import language
from periksa.rulebook.loading import load_book
from periksa.rulebook.locations import Wanted

BY_SYSTEM = {"special_beam.hoop_spacing", "intermediate_beam.hoops", "special_column.hoops", "joint.anchorage"}
SPECIAL = BY_SYSTEM - {"intermediate_beam.hoops"}


@pytest.mark.parametrize(
    ("system", "kept"),
    [(None, BY_SYSTEM), ("srpmk", SPECIAL), ("SRPMK+SDSK", SPECIAL), ("SRPMM", {"intermediate_beam.hoops"})],
)
def test_a_blank_list_drops_only_what_the_system_rules_out(system, kept):
    rules = {rule.id for rule in possible_rules(load_book(), system)}
    assert rules & BY_SYSTEM == kept
    # These hang on a default, on `given`, on a count of storeys and on a wall's own system.
    assert {"beam.axial_ties", "beam.laps", "seismic.storeys_absent", "special_wall.pier"} <= rules


def test_a_blank_list_without_a_system_has_every_rule():
    book = load_book()
    assert possible_rules(book, None) == [rule for rule in book.rules if rule.role not in ("validate", "doubt")]


def test_a_blank_list_has_all_that_applies_to_a_building_of_its_system(root):
    audit = Audit(load_design(root / "examples" / "building.yaml"))
    applying = {outcome.rule for outcome in audit.outcomes if outcome.verdicts.any()}
    assert applying <= set(possible_rules(audit.design.book, "SRPMK+SDSK"))


def test_a_blank_item_has_its_clause_formula_data_and_room_for_an_answer(run, tmp_path):
    path = tmp_path / "blank.xlsx"
    run("checklist", "--system", "SRPMK", "--element", "balok", "--element", "columns", "-o", path)
    rows = records(path, "Checklist")
    row = row_of(rows, "", "special_beam.hoop_spacing")
    assert (row["Clause"], row["Answer"], row["Remark"]) == ("SNI 2847:2019 18.6.4.4", "", "")
    assert "150 mm" in row["Formula"]
    assert {"stirrups", "h", "cover", "bars"} <= set(row["Data to ask for"].split(", "))
    assert list(dict.fromkeys(row["Section"].split()[0] for row in rows)) == ["Documents", "Beam", "Column"]
    clauses = [row["Clause"].split()[-1] for row in rows if row["Section"] == "Beam"]
    assert clauses.index("19.2.1.1") < clauses.index("9.5.1.1") < clauses.index("18.6.4.4")


def test_an_old_standard_asks_for_the_documents_too_as_practice():
    rules = possible_rules(load_book([Wanted("PPIUG 1983")]), None)
    assert {rule.declared.clause for rule in rules if rule.role == "document"} == {"practice"}


def test_a_design_gets_only_what_applies_with_its_figures(answered):
    rows = records(answered({}, DESIGN.replace("M: 60 kNm, ", "", 1)), "Checklist")
    rules = {row[KEY].split("|")[1] for row in rows}
    assert {SOIL, "pbg.beam_drawings", "pbg.specifications"} <= rules
    assert not rules & {"special_beam.hoop_spacing", "pbg.wall_drawings", "beam.deep"}
    least = next(row for row in rows if row["Requirement"] == "Least concrete strength")
    assert (least["Result"], least["Ratio"], least["Figures"]) == ("pass", 17 / 25, "25 MPa ≥ 17 MPa required")
    assert [row_of(rows, "B1", rule)["Result"] for rule in (STRENGTH, HOOKS)] == ["missing", "manual"]
    assert "forces.M" in row_of(rows, "B1", STRENGTH)["Figures"]
    assert {row["Answer"] for row in rows} == {""}


@pytest.mark.parametrize(
    ("elements", "members"),
    [
        (["column"], {"type K1", "type K2"}),
        (["K2"], {"type K2"}),
        (["S1/K1-*"], {"S1/K1-1", "S1/K1-2"}),
    ],
)
def test_members_of_a_type_share_a_line_unless_only_some_are_chosen(write, elements, members):
    checklist = filled(tower(load_design(write(BUILDING)), 2, 2, np.ones), elements, [], language("en"))
    assert {line.member for line in checklist.lines} == {"", *members}


@pytest.mark.parametrize(("format", "lang"), [("text", "en"), ("md", "id"), ("html", "id")])
def test_the_whole_blank_list_is_written_in_each_language(run, format, lang):
    result = run("checklist", "--format", format, "--lang", lang)
    assert result.code == 0
    assert {"en": "Soil report", "id": "Laporan penyelidikan tanah"}[lang] in result.out


@pytest.mark.parametrize("command", ["checklist", "check"])
def test_a_workbook_with_answers_is_never_replaced(answered, run, write, command):
    path = answered({("B1", HOOKS): "yes"})
    before, result = path.read_bytes(), run(command, write(DESIGN), "-o", path)
    assert (result.code, "holds an answer" in result.err, "--answers" in result.err) == (2, True, True)
    assert run(command, write(DESIGN), "--answers", path, "-o", path).code == 2
    assert path.read_bytes() == before


def test_a_workbook_is_replaced_only_if_it_surely_has_no_answers(answered, run, write):
    path = answered({})
    assert run("checklist", write(DESIGN), "-o", path).code == 0
    fill_in(path, {("B1", HOOKS): "perhaps"})
    assert "may hold answers" in run("checklist", write(DESIGN), "-o", path).err


def test_carrying_over_keeps_every_answer_and_freshens_none(answered, run, write, check, tmp_path):
    signed = {"Answer": "yes", "Name": "Reviewer", "Date": datetime.date(2026, 3, 4), "Remark": "Seen"}
    old, new = answered({("B1", HOOKS): signed, ("B2", HOOKS): "yes"}), tmp_path / "new.xlsx"
    changed = DESIGN.replace("350 mm", "400 mm")
    run("checklist", write(changed), "--answers", old, "--lang", "id", "-o", tmp_path / "between.xlsx")
    run("checklist", write(changed), "--answers", tmp_path / "between.xlsx", "-o", new)
    kept, reopened = (row_of(records(new, "Checklist"), member, HOOKS) for member in ("B1", "B2"))
    assert {key: kept[key] for key in signed} == signed
    assert (reopened["Answer"], reopened["Earlier answer"]) == ("", "stale answer, yes")
    assert check(changed, "--answers", new).json["answers"] == check(changed, "--answers", old).json["answers"]

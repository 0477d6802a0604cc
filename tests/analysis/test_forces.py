from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from analysis.samples import BEAMS, E2K, PRINTED, S2K, SIX, changed, delimited, saved, table, workbook

from periksa.analysis import read_exports, survey_exports
from periksa.common.diagnostics import InputError
from periksa.common.places import Place

MID = "Story|Beam|Load Case/Combo|Station|P|V2|V3|T|M2|M3"


def test_signs_units_and_steps(tmp_path):
    model = read_exports([workbook(tmp_path / "a.xlsx", BEAMS)])
    forces = model.forces
    assert model.members.names["name"].tolist() == ["Lt é/B1", "2/B1"]
    assert forces["member"].tolist() == [0, 0, 1, 1, 1]
    assert forces["P"].tolist() == [12500, 12500, -4000, 9000, 5000]  # the spectrum's stays a magnitude
    assert forces["M3"] == pytest.approx([-1234.567e6, 193.421e6, 1250e6, -60e6, 30e6])
    assert forces["V2"][0] == -80125
    assert forces.names["case_type"].tolist() == ["combination"] * 4 + ["spectrum"]
    assert forces.names["step"].tolist() == ["", "", "max", "min", "max"]
    assert forces["concurrent"].tolist() == [True, True, False, False, False]
    assert (model.members["first_station"][0], model.members["last_station"][0]) == (250, 5750)
    assert (model.found[0].rows, model.found[0].modal_rows, model.notes) == (6, 1, [])


def test_each_column_has_its_own_unit_and_it_outranks_the_setting(tmp_path):
    rows = changed(changed(changed(BEAMS, 2, 6, "cm"), 2, 7, "kgf"), 2, 12, "Tonf-m")
    forces = read_exports([workbook(tmp_path / "a.xlsx", rows)], units="N, mm").forces
    assert [forces[name][1] for name in ("station", "P", "V2", "M3")] == pytest.approx(
        [57.5, 12.5 * 9.80665, 80500, 193.421 * 9.80665e6]
    )


def test_units_are_never_guessed(tmp_path):
    control = table("Program Control", "ProgramName|CurrUnits", "|", ["ETABS", "kip, in, F"])
    old = [["Story", "Column", "Load", "Loc", *SIX], ["1F", "C1", "U1 MAX", 0, -10, 1, 2, 3, 4, 5]]
    path = workbook(tmp_path / "a.xlsx", control, old)
    with pytest.raises(InputError, match=r"(?s)states no units.*sheet `Sheet2`.*kN, m"):
        read_exports([path])
    assert not survey_exports([path])[1].units_known
    model = read_exports([path], units="ton-m")
    assert model.forces["P"][0] == pytest.approx(98066.5)
    assert model.forces.records()[0].items() >= {"case": "U1", "case_type": "unknown", "step": "max"}.items()
    assert model.notes == [f"{path}, sheet `Sheet2`, row 2: cases with Max rows but no Min rows: 1, such as `U1`"]


def test_units_may_stand_in_the_header(tmp_path):
    text = "Story,Beam,Combo,Station [m],V2 kN,M3 (kN-m)\n1,B1,U1,0.5,2,3\n"
    model = read_exports([saved(tmp_path / "a.csv", text)])
    assert [model.forces[name][0] for name in ("station", "V2", "M3")] == [500, 2e3, 3e6]
    assert model.forces.names["case_type"][0] == "combination"
    assert np.isnan(model.forces["P"][0])
    assert any("no P column" in note for note in model.notes)


def test_a_step_is_cut_from_a_name_only_when_it_is_one(tmp_path):
    names = ["COMB 1", "COMB 2", "Env Max", "Env Max Min", "Push 3", "Modal 2", "MODE1", "SpecY Max", "Dead"]
    rows = table(
        "Beam Forces", MID, "|||m|kN|kN|kN|kN-m|kN-m|kN-m", *([2, "B1", n, 0, 1, 1, 1, 1, 1, 1] for n in names)
    )
    forces = read_exports([workbook(tmp_path / "a.xlsx", rows), saved(tmp_path / "a.e2k", E2K)]).forces
    assert list(zip(*(forces.names[name].tolist() for name in ("case", "case_type", "step")), strict=True)) == [
        ("COMB 1", "combination", ""),
        ("COMB 2", "unknown", ""),
        ("Env Max", "combination", ""),
        ("Env Max", "combination", "min"),
        ("Push", "nonlinear", "step"),
        ("SpecY", "spectrum", "max"),
        ("Dead", "static", ""),
    ]
    assert forces["step_number"][4] == 3


def test_a_modal_time_history_is_not_a_mode_shape(tmp_path):
    rows = changed(BEAMS, 7, 4, "LinModHist")
    assert read_exports([workbook(tmp_path / "a.xlsx", rows)]).forces.names["case_type"][4] == "history"


def test_a_beam_drawn_upside_down_still_sags_positive(tmp_path):
    model = read_exports([saved(tmp_path / "a.txt", PRINTED), saved(tmp_path / "a.s2k", S2K)])
    assert model.members.names["kind"].tolist() == ["column", "beam"]
    assert model.forces.names["case"].tolist() == ["COMB 1", "COMB 1"]
    assert model.forces["P"].tolist() == [50e3, 0]
    assert model.forces["M3"].tolist() == [7e6, -30e6]
    assert model.forces["V2"].tolist() == [1e3, -20e3]
    assert model.members["angle"].tolist() == [0, 0]


def test_a_beam_on_its_side_is_noted(tmp_path):
    model = read_exports([saved(tmp_path / "a.s2k", S2K.replace("Angle=180", "Angle=-90"))])
    assert [(note.code, note.place.line) for note in model.diagnostics] == [("export.turned_beams", 12)]


def test_piers_turn_p_but_stories_and_reactions_do_not(tmp_path):
    units = "kN|kN|kN|kN-m|kN-m|kN-m"
    row = ["L1", "P1", "U1", "Bottom", -100, 1, 2, 3, 4, 5]
    path = workbook(
        tmp_path / "a.xlsx",
        table("Pier Forces", "Story|Pier|Output Case|Location|P|V2|V3|T|M2|M3", f"||||{units}", row),
        table(
            "Story Forces",
            "Story|Output Case|Location|P|VX|VY|T|MX|MY",
            f"|||{units}",
            ["L1", "U1", "Top", *range(1, 7)],
        ),
        table("Joint Reactions", "Joint|OutputCase|F1|F2|F3|M1|M2|M3", f"Text|Text|{units}", [1, "U1", *range(1, 7)]),
        table("Base Reactions", "Load Case/Combo|FX|FY|FZ|MX|MY|MZ", f"|{units}", ["U1", *range(1, 7)]),
        table("Element Joint Forces", "Frame|Joint|OutputCase|F1|F2|F3", "Text|Text|Text|N|N|N", [1, 1, "U1", 1, 2, 3]),
    )
    model = read_exports([path])
    assert model.pier_forces["P"].tolist() == [100e3]
    assert model.pier_forces.names["location"][0] == "bottom"
    assert model.piers.names["name"].tolist() == ["L1/P1"]
    assert (model.story_forces["P"][0], model.base_reactions["FZ"][0]) == (1e3, 3e3)
    assert model.reactions["FZ"].tolist() == [3e3]
    assert [(found.title, found.rows) for found in model.unread] == [("Element Joint Forces", 1)]


def test_drifts_and_modes_of_old_and_new_versions(tmp_path):
    path = workbook(
        tmp_path / "a.xlsx",
        table("Story Drifts", "Story|Output Case|Direction|Drift/|Drift", "||||", ["L1", "EX", "X", "1/500", 0.002]),
        [["Story", "Item", "Load", "DriftX", "DriftY"], ["L1", "Max Drift Y", "EY", "", 0.003]],
        [["Mode", "Period", "UX", "UY", "SumUX", "SumUY"], [1, 1.5, 80, 0.5, 80, 0.5]],
    )
    model = read_exports([path])
    assert model.drifts["drift"].tolist() == [0.002, 0.003]
    assert model.drifts.names["direction"].tolist() == ["x", "y"]
    assert [model.modes[name][0] for name in ("period", "sum_UX", "sum_UY")] == [1.5, 0.8, 0.005]


def test_forces_spread_over_files_share_their_members(tmp_path):
    first = saved(tmp_path / "a.csv", delimited(BEAMS))
    second = saved(tmp_path / "b.csv", delimited(BEAMS[:5]).upper())
    told = []
    model = read_exports([first, second, first], progress=lambda done, total: told.append(done / total))
    assert model.forces["member"].tolist() == [0, 0, 1, 1, 1, 0, 0]
    assert [(note.code, note.place) for note in model.diagnostics] == [
        ("export.repeated_forces", Place(str(second), 4))
    ]
    assert told == sorted(told)
    assert told[-1] == 1


def test_a_reading_leaves_nothing_behind_for_another_in_any_thread(tmp_path):
    path = saved(tmp_path / "a.csv", "Story;Beam;Output Case;Station;M3\n" + "L1;B1;U1;0;1.250\n" * 500)
    expected = {("kN, m", "point"): 1.25e6, ("kN, m", "comma"): 1250e6, ("N, mm", "point"): 1.25}

    def read(settings):
        told = []
        model = read_exports([path], *settings, progress=lambda done, _: told.append(done))
        return set(model.forces["M3"].tolist()), len(model.diagnostics), told

    settings = list(expected) * 4
    with ThreadPoolExecutor(3) as threads:
        readings = list(threads.map(read, settings))
    # Five components are absent. Progress is told after the one chunk, and at the end.
    assert readings == [({expected[each]}, 5, [path.stat().st_size] * 2) for each in settings]

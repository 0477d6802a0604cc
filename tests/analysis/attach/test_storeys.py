"""The storeys' inputs, from tables of two storeys: L1 is 4 m high, and L2 is 3.5 m."""

import math

import pytest
from portals import HEAD, e2k, forces, rows, table

SEISMIC = HEAD.replace("2019]", "2019, SNI 1726:2019]")
CASES = "cases: {Dead: D, Live: L, SX: RSx, SY: RSy}"


def results(title, columns, units, lines):
    return table(title, f"Story,Output Case,Case Type,{columns}", f",,,{units}", lines)


def masses(lower, upper):
    lines = [["L2", upper, upper, 0], ["L1", lower, lower, 0], ["Base", 5000, 5000, 0]]
    return table("Mass Summary by Story", "Story,UX,UY,UZ", ",kg,kg,kg", lines)


FORCES = results(
    "Story Forces",
    "Location,P,VX,VY,T,MX,MY",
    ",kN,kN,kN,kN-m,kN-m,kN-m",
    [
        [storey, case, kind, "Bottom", *(share * each for each in values), 0, 0, 0]
        for storey, share in (("L2", 1), ("L1", 2))
        for case, kind, values in (
            ("Dead", "LinStatic", (1000, 0, 0)),
            ("Live", "LinStatic", (300, 0, 0)),
            ("SX", "LinRespSpec", (0, 50, 0)),
            ("SY", "LinRespSpec", (0, 0, 50)),
        )
    ],
)
DRIFTS = results(
    "Story Drifts",
    "Direction,Drift",
    ",",
    [
        [at, f"S{axis}", "LinRespSpec", axis, drift]
        for at in ("L2", "L1")
        for axis, drift in (("X", 0.002), ("Y", 0.003))
    ],
)
RATIOS = results(
    "Story Max Over Avg Drifts",
    "Direction,Max Drift,Avg Drift,Ratio",
    ",mm,mm,",
    # Across its own direction a case hardly moves the floor, and the ratio means nothing.
    [["L1", "SX", "LinRespSpec", "X", 8, 6.4, 1.25], ["L1", "SX", "LinRespSpec", "Y", 0.3, 0.1, 3]],
)
STIFFNESS = results(
    "Story Stiffness",
    "Shear X,Drift X,Stiff X,Shear Y,Drift Y,Stiff Y",
    "kN,mm,kN/m,kN,mm,kN/m",
    [["L1", "SX", "LinRespSpec", 100, 6.4, 15625, 1, 0.1, 0], ["L1", "SY", "LinRespSpec", 1, 0.1, 0, 100, 10, 10000]],
)


def centres(case, kind):
    lines = [[at, "D1", case, kind, moved, 0, 0] for at, moved in (("L2", 12), ("L1", 7))]
    title, header = "Diaphragm Center Of Mass Displacements", "Story,Diaphragm,Output Case,Case Type,UX,UY,RZ"
    return table(title, header, ",,,,mm,mm,rad", lines)


def codes(loaded):
    return {each.diagnostic.code for each in loaded.design.doubts}


def test_what_the_tables_hold_becomes_inputs(load):
    tables = (FORCES, DRIFTS, RATIOS, STIFFNESS, masses(100_000, 100_000), centres("SX", "LinRespSpec"))
    loaded = load("", *tables, settings=CASES, head=SEISMIC)
    assert loaded.rows("L1", "storey", "W P") == [(980.665, 2600)]
    assert loaded.rows("L1", "storey.direction", "torsion_ratio drift_avg stiffness", "x") == [(1.25, 6.4, 15625)]
    # The peaks differ by 12 - 7 = 5 mm, but the drift under a spectrum is 0.002 × 3500 mm.
    assert loaded.rows("L2", "storey.direction", "delta_e drift_e", "x") == [(12, 7)]
    # (1.4 × 2000 + 600) × 0.003 / 100, along y
    assert loaded.values("L1/C1", "column.direction", "Q") == [0.102, 0.102]
    assert not {code for code in codes(loaded) if code.startswith(("disagreement", "storey_results"))}


@pytest.mark.parametrize(
    ("cells", "index", "is_doubted"),
    [("Q: 0.06", 0.06, False), ("Q: 0.04", 0.04, True), ("braced: true", math.nan, False)],
)
def test_a_columns_own_index_is_held_to_the_better_direction(load, cells, index, is_doubted):
    """Along x it is (1.4 × 2000 + 600) × 0.002 / 100 = 0.068."""
    loaded = load(f"columns: {{K: {{section: K, both: {{{cells}}}}}}}", FORCES, DRIFTS, settings=CASES, head=SEISMIC)
    assert loaded.values("L1/C1", "column.direction", "Q") == pytest.approx([index] * 2, nan_ok=True)
    assert ("disagreement.value" in codes(loaded)) == is_doubted


def test_masses_without_all_the_dead_load_and_a_stale_weight_are_doubts(load):
    """The masses weigh 125 t × 9.807 = 1226 kN, under a dead load of 2000 kN."""
    loaded = load("storeys: {L1: {W: 500 kN}}", FORCES, masses(60_000, 60_000), settings=CASES, head=SEISMIC)
    assert {"storey_results.light_mass", "disagreement.value"} <= codes(loaded)


def test_the_method_and_the_drifts_are_those_that_the_members_are_checked_for(load):
    combination = '  COMBO "U" TYPE "Linear Add"\n  COMBO "U" LOADCASE "QX" SF 1\n'
    model = e2k().replace("$ THE FRAME", combination + "$ THE FRAME")
    tables = (DRIFTS, centres("QX", "LinStatic"), forces("Beam", rows("L1/B1", "U", [3])))
    loaded = load("", *tables, model=model, settings="cases: {QX: Ex, SX: RSx, SY: RSy}", head=SEISMIC)
    assert loaded.design.tables.catalogue[loaded.value("building", "building", "analysis")] == "static"
    assert loaded.value("L2", "storey.direction", "drift_e", "x") == 12 - 7

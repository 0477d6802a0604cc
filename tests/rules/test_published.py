"""The published buildings in examples/. The files say why each claim that is listed here is the paper's slip."""

import pytest

SLIPS = {
    "ambon-office": {
        ("B1", "Ec"): 23500,
        ("B1", "rho_min"): 0.003333,
        ("B1", "rho_max"): 0.01843,
        ("B1", "R_max"): 6.331,
        ("B1", "span.phi_Mn_pos"): 143.5,
        ("B1", "support.Vs_required"): 9.32,
        ("B1", "support.Av_s"): 0.0451,
        ("K1", "y.Av_s_min"): 0.5,
    },
    "pontianak-office": {
        ("building", "x.Cs"): 0.01,
        ("building", "x.V"): 933.9,
        ("building", "x.V_required"): 933.9,
        ("building", "Ev"): 0.2 * 2 / 3 * 2.5 * 0.017,
        ("B1", "support.ldh"): 312.4,
        ("B1", "support.ld_special_top"): 3.25 * 312.4,
        ("Stair", "x.As_design"): 344.1,
        ("Stair", "x.s_design"): 228.3,
    },
    "pontianak-school": {
        ("P1", "x.Rn"): 0.432,
        ("P1", "x.rho_required"): 0.00109,
        ("P1", "rho_min"): 0.0020,
        ("P1", "As_min"): 1700,
        ("P1", "x.s_design"): 223.6,
        ("P1", "y.s_design"): 223.6,
    },
    "surabaya-condotel": {
        ("G2A", "left.top.Mu"): 1.2 * 29.994 + 9.636 + 168.564,
        ("G2A", "right.top.Mu"): 1.2 * 49.882 + 13.554 + 143.208,
        ("G2A", "left.bottom.Mu"): 168.564 - 0.9 * 29.994,
        ("G2A", "right.bottom.Mu"): 143.208 - 0.9 * 49.882,
        ("Under C1", "x.first.Mnb_neg"): 210.421 / 0.8,
        ("SW3", "c"): 2069.2,  # by equilibrium of 26 pairs of bars; concreteproperties 0.7.0 finds the same
        ("SW3", "boundary.required_length"): 2069.2 - 525,
        ("SB", "x.bottom.As_design"): 240,
        ("SB", "y.bottom.As_design"): 240,
    },
}
AGREEING = {"ambon-office": 41, "pontianak-office": 33, "pontianak-school": 12, "surabaya-condotel": 39}
FAULTS = {
    "ambon-office": ("K1", "special_column.confinement", "x"),
    "pontianak-office": ("K1", "special_column.confinement", "x"),
    "pontianak-school": ("K Lift", "column.steel_ratio"),
    "surabaya-condotel": ("G2A", "beam.flexure", "left"),
}


@pytest.mark.parametrize("name", SLIPS)
def test_only_the_papers_slips_disagree(run, root, name):
    result = run("check", root / "examples/published" / f"{name}.yaml", "--format", "json")
    report = result.json
    others = {(claim["element"], claim["name"]): claim["computed"] for claim in report["claims"] if not claim["agrees"]}
    assert others == pytest.approx(SLIPS[name], rel=5e-3)
    assert len(report["claims"]) - len(others) == AGREEING[name]
    assert "error" not in {finding["verdict"] for finding in report["findings"]}
    assert result.finding(*FAULTS[name])["verdict"] == "fail"
    assert result.code == 1


def test_each_file_says_that_it_is_a_reconstruction(root):
    texts = {path.stem: path.read_text(encoding="utf-8") for path in (root / "examples/published").glob("*.yaml")}
    assert texts.keys() == SLIPS.keys()
    assert all("not a verdict on a real building" in text for text in texts.values())

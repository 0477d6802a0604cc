"""The analysis program's own design of the beams."""

from portals import BARS, HEAD, Loaded, table

from periksa.audits.audit import Audit
from periksa.audits.loading import load_design
from periksa.audits.program_claims import program_claims
from periksa.audits.selection import Selection


def summary(*lines):
    """Each line is a label, a section, a station, a status, and the steel on top, at the bottom and for shear."""
    header, units = "Story,BayID,SecID,StnLoc,Status,AsTop,AsBot,VRebar", ",,,m,,mm²,mm²,mm²/mm"
    return table("Concrete Design 2 - Beam Summary Data", header, units, [["L1", *line] for line in lines])


def test_less_steel_than_the_program_asks_is_a_doubt_and_no_failure(load):
    # 4D19 is 1134 mm², 3D19 is 851 mm², and 2D10-100 is 1.571 mm²/mm.
    designed = summary(
        ("B1", "G", 0.3, "No Message", 1140, 500, 1.5),
        ("B1", "G", 3.0, "No Message", 100, 900, 0.5),
        ("B1", "G", 5.7, "No Message", 1100, 500, 1.7),
        ("B2", "G", 0.3, "No Message", "O/S", 500, 1.5),
        ("B3", "G", 0.3, "No Message", 300, 300, 0.5),
    )
    loaded = load(f"beams: {{T: {{labels: '*', {BARS}}}}}", designed)
    assert loaded.values("L1/B1", "beam.face", "As_program") == [1140, 500, 100, 900, 1100, 500]
    audit = Audit(loaded.design, Selection(["beam.flexure"]))
    assert {
        (each.element, each.code, getattr(each.source, "where", "")) for each in audit.doubts if "program" in each.code
    } == {
        ("L1/B1", "beam.bars_below_program", "span"),
        ("L1/B1", "beam.stirrups_below_program", "right"),
        ("L1/B2", "program.overstressed", ""),
        ("L1/B3", "program.other_section", ""),
    }
    assert audit.exit_code == 3
    claims = program_claims(audit.evaluator, audit.scope.rows, by_type=True)
    assert len(claims) == 9
    assert (claims[0].element, claims[0].claimed.name, claims[0].claimed.value) == (
        "L1/B1",
        "left.top.As_required",
        1140,
    )


def test_a_real_summary(shared, write):
    files = ", ".join(f"'{shared}/exports/e9_{name}'" for name in ("model.e2k", "beam_design.xlsx"))
    loaded = Loaded(load_design(write(f"{HEAD}analysis: {{files: [{files}], units: 'tonf, m'}}")))
    # Its first row, at the face of the column: 0.005103 m² on top, and 0.002104 m²/m of stirrups.
    assert round(loaded.value("RF/B1", "beam.face", "As_program", "left", "top")) == 5103
    assert loaded.value("RF/B1", "beam.zone", "Av_s_program", "left") == 2.104
    assert not [each for each in loaded.design.doubts if each.diagnostic.code.startswith("program")]

"""Designs that are judged together must get the findings that each gets alone."""

import re

import pytest
from effort import long

from periksa.audits.loading import read_uncombined
from periksa.common.diagnostics import Problems
from periksa.diffs.impact import compared
from periksa.engine.evaluator import evaluating

STANDARDS = "standards: [SNI 2847:2019, SNI 1726:2019, SNI 1727:2020, SNI 8460:2017]"
LOADED = """
system: SRPMK
defaults: {{fc: 25, fy: 420, fyt: 280, cover: 40}}
building: {{SDS: {SDS}, rho: 1.3}}
beams:
  B1:
    b: 300
    h: 500
    support: {{top: 4D19, bottom: 3D16, stirrups: 2D10-100}}
    loads:
      - {{at: left, case: D, M: -60, V: 50}}
      - {{at: left, case: {second}, M: -40, V: 20}}
"""


@pytest.fixture
def designs(root, write):
    building = (root / "examples/building.yaml").read_text(encoding="utf-8")
    texts = [
        LOADED.format(SDS=0.6, second="Ex"),
        building.replace("N: 10}", "N: 2}"),  # soft soil, on which the seismic editions differ
        # With its columns in the other order, a joint's references are other numbers.
        building.replace("below: K1, above: K2", "below: K2, above: K1").replace("5D19", "4D22"),
        re.sub(r"(?ms)^storeys:.*?^floors:", "floors:", building).replace("fy: 420 MPa, ", ""),
        (root / "examples/published/surabaya-condotel.yaml").read_text(encoding="utf-8"),
        LOADED.format(SDS=0.9, second="Ex"),
        LOADED.format(SDS=0.9, second="L"),
    ]
    bodies = (re.sub(r"(?m)^standards:.*", "", text) for text in texts)
    return [write(f"{STANDARDS}\n{body}", f"{number}.yaml") for number, body in enumerate(bodies)]


def rounded(impact):
    def state(each):
        return each and each._replace(ratio=each.ratio and f"{each.ratio:.7g}")

    changes = [change._replace(old=state(change.old), new=state(change.new)) for change in impact.changes]
    return impact.design._replace(worst=None), changes


def impacts(paths):
    """Judges them as one stack, while both standards change at once."""
    problems = Problems()
    before = [read_uncombined(path, ["SNI 03-2847-2002", "SNI 1726:2012"], [], problems) for path in paths]
    after = [read_uncombined(path, [], [], problems) for path in paths]
    problems.raise_any()
    with evaluating():
        return compared(before, after)


@long
def test_a_stack_gives_each_design_its_own_changes_and_causes(designs):
    together = impacts(designs)
    alone = [impact for design in designs for impact in impacts([design])]
    assert sum(len(impact.changes) for impact in alone) > len(designs)
    # Only on soft soil does the site coefficient change, so only there may it be blamed.
    blamed = [any("Fa" in change.causes for change in impact.changes) for impact in together[1:3]]
    assert blamed == [True, False]
    assert list(map(rounded, together)) == list(map(rounded, alone))

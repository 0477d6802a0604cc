"""Designs that are judged together must get the findings that each gets alone."""

import re

import pytest

from periksa.diffs import many_designs
from periksa.diffs.sides import sides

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


@pytest.fixture
def stack_sizes(monkeypatch):
    """Of the stacks that were judged to the end: one that fails is taken apart, and would prove nothing."""
    sizes, compared = [], many_designs.compared

    def counted(before, after):
        found = compared(before, after)
        sizes.append(len(found))
        return found

    monkeypatch.setattr(many_designs, "compared", counted)
    return sizes


def rounded(impact):
    def state(each):
        return each and each._replace(ratio=each.ratio and f"{each.ratio:.7g}")

    shifts = [shift._replace(old=state(shift.old), new=state(shift.new)) for shift in impact.changes]
    return impact.design._replace(worst=None), shifts


@pytest.mark.parametrize("editions", [("SNI 03-2847-2002", "SNI 2847:2019"), ("SNI 1726:2012", "SNI 1726:2019")])
def test_a_stack_gives_each_design_its_own_shifts_and_causes(designs, stack_sizes, editions):
    old, new = sides(*editions, [])
    together = many_designs.impacts_together(old, new, designs)
    assert stack_sizes == [len(designs)]
    alone = [impact for design in designs for impact in many_designs.impacts_together(old, new, [design])]
    assert sum(len(impact.changes) for impact in alone) > len(designs)
    assert list(map(rounded, together)) == list(map(rounded, alone))


def test_a_design_that_cannot_be_built_is_refused_alone(write, designs):
    crowded = write(designs[0].read_text(encoding="utf-8").replace("cover: 40", "cover: 145"), "crowded.yaml")
    found = many_designs.impacts_together(*sides("SNI 03-2847-2002", "SNI 2847:2019", []), [designs[5], crowded])
    sound, refused = (impact.design for impact in found)
    assert (sound.diagnostics, sound.effects["moved"] > 0, "crowded.yaml:" in refused.printed("en")) == ((), True, True)

"""Each picture is measured, and its pixels turned back into millimetres, seconds or kilonewtons."""

from xml.etree import ElementTree

import numpy as np
import pytest
from report_designs import BUILDING

from periksa.audits.audit import Audit
from periksa.audits.loading import load_design
from periksa.report.options import Options
from periksa.report.writers.document import Report


class Drawn:
    def __init__(self, picture):
        self.caption, self._root = picture.caption, ElementTree.fromstring(picture.svg)

    def all(self, tag, *attributes):
        found = self._root.findall("{*}" + tag)
        return np.array([[float(each.get(name)) for name in attributes] for each in found]) if attributes else found

    def curve(self):
        (line,) = (each for each in self.all("polyline") if each.get("stroke-width") == "1.6")
        return self.read([point.split(",") for point in line.get("points").split()])

    def read(self, points):
        """Points, by the numbers on the axes."""
        ticks = {"middle": [], "end": []}
        for text in self.all("text"):
            if (digits := text.text.replace("−", "-")).strip("-").replace(".", "").isdecimal():
                across = text.get("text-anchor") == "middle"
                ticks[text.get("text-anchor")].append(
                    (float(text.get("x")) if across else float(text.get("y")) - 4, float(digits))
                )
        fits = [np.polyfit(*zip(*each, strict=True), 1) if each else (1, 0) for each in ticks.values()]
        return np.array([np.polyval(fit, axis) for fit, axis in zip(fits, np.array(points, float).T, strict=True)])


def pictures_of(audit):
    report = Report(audit, Options())
    return {sheet.name: [Drawn(each) for each in report.pictures(sheet)] for sheet in report.sheets}


@pytest.fixture(scope="module")
def drawn(building):
    return pictures_of(building)


def test_a_beam_has_each_bar_at_its_depth(drawn):
    support, span = drawn["B1"]
    assert support.caption.startswith("Left, right: top [4D19, 2D19]")
    _, top, _, height = support.all("rect", "x", "y", "width", "height")[0]
    depths = (support.all("circle", "cy")[:, 0] - top) * 600 / height
    # 40 + 10 + 19/2 from each face, the second layer 19 + 25 further in, and the side bars midway.
    assert sorted(depths) == pytest.approx([59.5] * 4 + [103.5] * 2 + [300] * 2 + [540.5] * 4, abs=0.6)
    assert sorted(span.all("circle", "r")[:, 0] * 2 * 600 / height) == pytest.approx([13, 13, 16] + [19] * 5, abs=0.4)


def test_a_column_is_to_scale(drawn):
    section = drawn["K1"][0]
    width, height = section.all("rect", "width", "height")[0]
    bars = section.all("circle", "cx", "cy")
    assert (len(bars), width / height) == (14, pytest.approx(500 / 600, abs=0.002))
    assert np.ptp(bars, axis=0) * 600 / height == pytest.approx([500 - 128, 600 - 128], abs=0.6)  # 2 × (40 + 13 + 11)


def test_the_interaction_curve_ends_at_the_axial_limits_and_the_failing_load_lies_outside(drawn):
    diagram = drawn["K1"][1]
    M, P = diagram.curve()
    steel = 14 * np.pi * 11**2
    assert P.max() == pytest.approx(0.65 * 0.8 * (0.85 * 30 * (300_000 - steel) + 420 * steel) / 1000, rel=0.002)
    assert P.min() == pytest.approx(-0.9 * 420 * steel / 1000, rel=0.005)
    (cross,) = (each.get("d")[1:].split("l")[0].split() for each in diagram.all("path"))
    (moment,), (load,) = diagram.read([np.array(cross, float) + 4])
    assert (moment, load) == pytest.approx((np.hypot(900, 150), 1500), rel=0.02)
    assert moment > np.interp(load, P, M)
    moments, loads = diagram.read(diagram.all("circle", "cx", "cy"))
    assert len(loads) == 2
    assert (moments < np.interp(loads, P, M)).all()


def test_the_spectrum_follows_the_standard(drawn):
    T, Sa = drawn["building"][0].curve()
    SDS, SD1 = 2 / 3 * 1.18 * 0.8, 2 / 3 * 1.95 * 0.35
    assert np.interp([0, 0.15, 0.7, 2, 4], T, Sa) == pytest.approx([0.4 * SDS, SDS, SDS, SD1 / 2, SD1 / 4], abs=0.004)


def test_the_spectrum_of_2002_is_drawn_from_its_own_formula(write):
    text = BUILDING.replace("SNI 1726:2019", "SNI 03-1726-2002").replace("site_class: SD", "zone: 4, soil: medium")
    T, C = pictures_of(Audit(load_design(write(text))))["building"][0].curve()
    assert np.interp([0, 0.4, 2], T, C) == pytest.approx([0.70, 0.70, 0.42 / 2], abs=0.004)


def test_drifts_stand_against_their_limit(drawn):
    x, y = drawn["building"][1:]
    ends = x.all("rect", "x", "width").sum(axis=1)
    assert x.read([(end, 0) for end in ends])[0] == pytest.approx([5.5 * 8, 5.5 * 13, 5.5 * 6], abs=0.2)
    limits = [each.get("points").split()[0].split(",") for each in x.all("polyline") if each.get("stroke-width") == "2"]
    assert x.read(limits)[0] == pytest.approx([0.02 * 4000 / 1.3] * 3, abs=0.2)
    assert (len(x.all("path")), len(y.all("path"))) == (1, 0)


def test_piles_stand_on_their_grid(drawn):
    (plan,) = drawn["P6"]
    piles = plan.all("circle", "cx", "cy") * 3200 / plan.all("rect", "width")[0, 0]
    assert len(piles) == 6
    assert np.ptp(piles, axis=0) == pytest.approx([2400, 1200], abs=3)


def test_a_wall_has_its_section_and_its_curve(drawn):
    section, diagram = drawn["W1"]
    assert len(section.all("circle")) == 2 * 12 + 2 * 14  # 2800 mm of web at 200
    assert len(diagram.all("circle")) == 2


def test_a_picture_whose_values_are_missing_is_left_out(write):
    text = BUILDING.replace("Ss: 0.8, ", "").replace("fc: 30 MPa, ", "").replace("h: 600 mm, l: 6 m", "l: 6 m")
    drawn = pictures_of(Audit(load_design(write(text.replace("nx: 3, ", "")))))
    assert [drawn[name] for name in ("B1", "K1", "W1", "P6")] == [[]] * 4
    assert not any("spectrum" in each.caption for each in drawn["building"])

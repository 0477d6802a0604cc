"""Damaged input is read, or refused with a message. It never gives a traceback, and never runs away."""

import contextlib
import math

import pytest
from analysis import samples
from trust.designs import FAMILIES, made, randomly, saved
from trust.limits import accepted_or_refused, capped, damaged
from trust.rule_files import exercised

import periksa
from periksa.analysis import read_exports
from periksa.common.numbers import Decimals, ValueFault
from periksa.common.units import find_unit
from periksa.design.notation import read_bars, read_spaced

TABLE = samples.delimited(samples.BEAMS)
EXPORTS = {"model.e2k": samples.E2K, "model.s2k": samples.S2K, "printed.txt": samples.PRINTED, "beams.csv": TABLE}


@randomly(10)
def test_bar_notation(random):
    with capped():
        for _ in range(50):
            with contextlib.suppress(ValueFault):
                bars = read_bars(damaged(random.choice(["5D22", "2D22+1D19", "[4D22, 2Ø16]"]), random))
                assert bars.each
                assert all(4 <= bar.diameter <= 60 for bar in bars.each)
            with contextlib.suppress(ValueFault):
                spaced = read_spaced(damaged(random.choice(["2D10-100", "M8-150", "4 kaki P10 @ 12,5 cm"]), random))
                assert spaced.bar.diameter <= spaced.spacing <= 1000


@randomly(10)
def test_quantities(random):
    with capped():
        for _ in range(50):
            text = damaged(random.choice(["-1.234,5 kgf.m/m", "2.5e3 kg/cm²", "1,200.75 kN m", ".5 mm^2"]), random)
            with contextlib.suppress(ValueFault):
                figure = Decimals(random.choice([None, ".", ","])).read(text)
                assert math.isfinite(figure.value)
                unit = find_unit(figure.rest)
                assert unit is None or 0 < unit.size < math.inf


@pytest.mark.parametrize("name", ["arithmetic", "logic", "rows", "tables"])
@randomly(3)
def test_rule_files(root, tmp_path, name, random):
    text = (root / "tests" / "language" / "good" / f"{name}.pasal").read_text(encoding="utf-8")
    with accepted_or_refused():
        exercised(damaged(text, random), tmp_path)


@pytest.mark.parametrize("source", ["beams.yaml", "building.yaml", "random"])
@randomly(3)
def test_designs(root, tmp_path, source, random):
    is_random, path = source == "random", tmp_path / "damaged.yaml"
    sound = saved(made(random.choice(FAMILIES), random), tmp_path) if is_random else root / "examples" / source
    periksa.load(sound)  # so that building the rule book is not timed
    path.write_text(damaged(sound.read_text(encoding="utf-8"), random), encoding="utf-8")
    with accepted_or_refused():
        periksa.render(periksa.audit(periksa.load(path)), random.choice(["text", "json"]))


@pytest.mark.parametrize("name", EXPORTS)
@randomly(15)
def test_exports(tmp_path, name, random):
    path = tmp_path / name
    path.write_text(damaged(EXPORTS[name], random), encoding=random.choice(["utf-8", "utf-16"]))
    with accepted_or_refused():
        read_exports([path])


def test_a_point_on_a_storey_with_a_blank_name(write):
    text = samples.E2K.replace('STORY "Base"  ELEV', 'STORY " "  ELEV')
    assert text != samples.E2K
    with accepted_or_refused():
        read_exports([write(text, "model.e2k")])

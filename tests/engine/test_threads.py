"""Audits in several threads give what they give alone, and leave the process as it was."""

import sys
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import numpy as np
import pytest

import periksa
from periksa.design.tables import Catalogue

RULES = """
for beam
input bars: bars
quantity steel = materials(21.25 MPa, 0.85, 0.003, 400 MPa, 200000 MPa)
quantity phi = reduction(0.65, 0.9, 0.002, 0.005)
quantity cage = rectangular_column(b, h, bars, 2, 2, 60 mm, steel)
quantity layout = pack(bars, b - 100 mm, 25 mm, 25 mm)
quantity plane = beam_section(b, h, b, 0 mm, 50 mm, layout, layout, steel)
quantity phi_Mn = design_moment(cage, 300 kN, 2 kNm, 1 kNm, phi)
quantity Mpr = largest_moment(cage, 0 kN, 900 kN, "+Mx")
quantity Mn = moment(plane, neutral_axis(plane, 0 kN))
check strength require phi_Mn <= Mpr and Mn >= 100 kNm
"""


@pytest.fixture
def switching_often():
    usual = sys.getswitchinterval()
    sys.setswitchinterval(1e-6)
    yield
    sys.setswitchinterval(usual)


def design_text(width):
    beams = (f"B{h}: {{b: {width}, h: {h}, bars: 4D19}}" for h in (401, 452, 503))
    return f"standards: [SNI 1:2000]\nbeams: {{{', '.join(beams)}}}"


def process_state():
    return sys.getrecursionlimit(), np.geterr()


def as_json(audit):
    return periksa.render(audit, "json", trace="all")


def audited(design):
    return as_json(periksa.audit(design))


def test_threads_share_designs_audits_and_sections(overlay, write, switching_often):
    overlay(RULES)
    paths = [write(design_text(width), f"{width}.yaml") for width in (311, 322)]
    designs = [periksa.load(path, rules="office") for path in paths]
    audit = periksa.audit(periksa.load(paths[0], rules="office"))
    jobs = [partial(audited, design) for design in designs * 2] + [partial(as_json, audit)] * 2
    before = process_state()

    def run(job):
        own = process_state()
        report = job()
        assert process_state() == own
        assert sys.getrecursionlimit() == before[0]
        return report

    with ThreadPoolExecutor(len(jobs)) as pool:
        together = list(pool.map(run, jobs))
    first, second = (audited(periksa.load(path, rules="office")) for path in paths)
    assert first != second
    assert together == [first, second, first, second, first, first]
    assert process_state() == before


def test_threads_give_each_section_a_number_of_its_own(switching_often):
    catalogue = Catalogue()
    batches = [[(thread % 2, n) for n in range(5000)] for thread in range(4)]
    with ThreadPoolExecutor(len(batches)) as pool:
        codes = list(pool.map(lambda items: [catalogue.code(item) for item in items], batches))
    assert [[catalogue[code] for code in each] for each in codes] == batches
    assert codes[:2] == codes[2:]


def test_an_input_that_only_a_trace_reads_is_unread_whatever_was_traced_before(overlay, write):
    overlay("for beam\ninput mark: mm from 1 to 9\ncheck shown shows mark require h > b")
    design = periksa.load(write("standards: [SNI 1:2000]\nbeams: {B1: {b: 250, h: 450, mark: 5}}"), rules="office")
    fresh, traced = periksa.audit(design), periksa.audit(design)
    assert any(step.name == "mark" for finding in traced.findings for step in finding.trace)
    assert traced._audit.unread == fresh._audit.unread

"""Audits in several threads give what they give alone, and leave the process as it was."""

import sys
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import numpy as np
import pytest
from beams import HEAD, beam

import periksa

COLUMN = "columns: {{K: {{b: {b}, h: 410, bars: 8D19, faces: [3, 3], ties: 2D10-150, forces: [{{P: 600, Mx: 70}}]}}}}\n"
CLAUSES = ("beam.flexure", "column.strength")


@pytest.fixture
def switching_often():
    usual = sys.getswitchinterval()
    sys.setswitchinterval(1e-6)
    yield
    sys.setswitchinterval(usual)


def process_state():
    return sys.getrecursionlimit(), np.geterr()


def as_json(audit):
    return periksa.render(audit, "json", trace="all")


def audited(design):
    return as_json(periksa.audit(design, clauses=CLAUSES))


def test_threads_share_designs_audits_and_sections(write, switching_often):
    paths = [write(beam(b=b) + COLUMN.format(b=b), f"{b}.yaml") for b in (311, 322)]
    designs = [periksa.load(path) for path in paths]
    audit = periksa.audit(periksa.load(paths[0]), clauses=CLAUSES)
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
    first, second = (audited(periksa.load(path)) for path in paths)
    assert first != second
    assert together == [first, second, first, second, first, first]
    assert process_state() == before


def test_threads_give_each_section_a_number_of_its_own(write, switching_often):
    catalogue = periksa.load(write(HEAD))._design.tables.catalogue
    batches = [[(thread % 2, n) for n in range(5000)] for thread in range(4)]
    with ThreadPoolExecutor(len(batches)) as pool:
        codes = list(pool.map(lambda items: [catalogue.code(item) for item in items], batches))
    assert [[catalogue[code] for code in each] for each in codes] == batches
    assert codes[:2] == codes[2:]


def test_an_input_that_only_a_trace_reads_is_unread_whatever_was_traced_before(revise, write):
    revise("for beam\ninput mark: mm from 1 to 9\ncheck shown shows mark require h > b")
    design = periksa.load(write("beams: {B1: {b: 250, h: 450, mark: 5}}"), standards="SNI 1:2030", rules="new")
    fresh, traced = periksa.audit(design), periksa.audit(design)
    assert any(step.name == "mark" for finding in traced.findings for step in finding.trace)
    assert traced._audit.unread == fresh._audit.unread

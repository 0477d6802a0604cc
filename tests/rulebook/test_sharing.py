"""Audits and threads share one book, so nothing may change it once it is built."""

import pickle
from types import MappingProxyType

import pytest
from effort import long

import periksa
from periksa.common.diagnostics import InputError
from periksa.language.expressions import Name
from periksa.rulebook import cache, loading
from periksa.rulebook.locations import Wanted

WEAK_BEAM = """
    standards: [SNI 2847:2019]
    system: SRPMB
    defaults: {fc: 25 MPa, fy: 400 MPa, fyt: 400 MPa, cover: 40 mm}
    beams:
      B1:
        b: 300
        h: 500
        ln: 5 m
        support: {top: 3D16, bottom: 2D16, stirrups: 2D10-100}
        span: {top: 2D16, bottom: 3D16, stirrups: 2D10-150}
        loads: [{at: span, case: D, M: 70, V: 20}, {at: span, case: L, M: 30, V: 10}]
"""


@long
def test_no_work_on_a_design_changes_its_book(run, write, tmp_path, monkeypatch):
    monkeypatch.setattr(loading, "books", cache.BookCache())  # so that no other test has touched the book
    book = loading.load_book([Wanted("SNI 2847:2019")])
    before, design = pickle.dumps(book), write(WEAK_BEAM)

    assert "beam.flexure" in periksa.render(periksa.audit(periksa.load(design)), "html")
    assert run("explain", design, "B1", "beam.flexure").code == 0
    assert run("explain", design, "B1", "top.no_such_field").code == 2
    assert run("suggest", design, "--format", "json").json["changes"]
    assert run("checklist", design, "-o", tmp_path / "list.md").code == 0

    assert loading.load_book([Wanted("SNI 2847:2019")]) is book
    is_unchanged = pickle.dumps(book) == before  # named, or a failure would print megabytes
    assert is_unchanged


def test_a_look_up_adds_no_field_even_for_a_moment(small, write):
    write("for beam input bars: bars quantity steel = bars.area", "shipped/sni-1-2000/bars.pasal")
    names = loading.load_book().names
    beam = names.kinds.by_name["beam"]
    names.fields = MappingProxyType(names.fields)
    assert repr(names.find("bars.area", beam).symbol) == "beam.bars.area"
    assert [names.find(name, beam) for name in ("bars.count", "bars.", "nothing")] == [None] * 3
    with pytest.raises(InputError, match=r"no rule reads `bars\.count`"):
        names.path(Name(beam.declared.name.span, "bars.count"), beam)

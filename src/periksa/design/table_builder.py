"""Validates what a design writes for each element, and enters it in the tables."""

from collections import defaultdict
from collections.abc import Iterable
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
from pydantic import BaseModel, TypeAdapter, ValidationError

from periksa.common.diagnostics import Help, Problems, did_you_mean
from periksa.common.messages import Message, quoted
from periksa.common.numbers import ValueFault
from periksa.common.places import Span
from periksa.design.forms import AT, CLAIMS, SELF, Form, Given, Reading, contents, form_of, written_key
from periksa.design.naming import kind_name
from periksa.design.tables import Table, Tables
from periksa.design.tree import Entry, Scalar, text_of
from periksa.design.values import folded
from periksa.rulebook.book import Book
from periksa.rulebook.kinds import CASE, STATION, Kind
from periksa.rulebook.symbols import Symbol


class _Row(NamedTuple):
    parent: int
    name: str  # of an element, or of the load case of a listed row
    span: Span | None


def validated(form: Form, written: Entry, reading: Reading) -> BaseModel | None:
    """Returns the sound part of what is written. Each fault is recorded, and its value left out."""
    for _ in range(2):
        try:
            model: BaseModel = _adapter(form).validate_python(written, context=reading)
            return model
        except ValidationError as failure:
            for fault in failure.errors(include_url=False):
                entry: Entry = fault["input"]
                if fault["type"] == "extra_forbidden":
                    _unknown_key(form, fault["loc"][:-1], entry.key, reading.problems)
                else:
                    _faulty_value(entry, fault["ctx"]["error"], reading.problems)
                reading.refused.add(written_key(entry))
    return None


@lru_cache(maxsize=256)
def _adapter(form: Form) -> TypeAdapter[Any]:
    return TypeAdapter(form.annotation)


def _unknown_key(form: Form, location: Iterable[int | str], key: Scalar, problems: Problems) -> None:
    """Records a key that is not known at `location`, which is pydantic's path to it from `form`."""
    above = [step for step in location if isinstance(step, str)]
    for step in above:
        form = form.slots[step].form or form
    help = _help_with_key(form, key.text)
    if above:
        problems.add("key.unknown_under", key.span, key=key.text, owner=".".join(above), help=help)
    else:
        problems.add("key.unknown", key.span, key=key.text, kind=kind_name(form.kind), help=help)


def _help_with_key(form: Form, key: str) -> Help:
    if ":" in key:
        return Message("key.help.space_after_colon")
    for name, slot in form.slots.items():
        if slot.form and slot.form.key_for(key):
            return Message("key.help.belongs_under", owner=name)
    if key in form.claimable:
        return Message("key.help.is_computed")
    help: Help = did_you_mean(key, form.slots, "key.help.known")
    return help


def _faulty_value(entry: Entry, fault: Exception, problems: Problems) -> None:
    if not isinstance(fault, ValueFault):
        raise fault
    key = written_key(entry).text
    if isinstance(entry.value, Scalar):
        problems.add_error(fault.at(entry.value.span, subject=quoted(f"{key}: {entry.value.text}")))
    else:
        problems.add_error(fault.at(entry.key.span, subject=quoted(key)))


class TableBuilder:
    """Gathers values by kind, row and input, and then lays them out as tables."""

    def __init__(self, book: Book, reading: Reading) -> None:
        self._book, self._reading = book, reading
        self._cells: dict[Kind, dict[tuple[Symbol, int], Given]] = defaultdict(dict)
        self._rows: dict[Kind, list[_Row]] = defaultdict(list)
        self._stations: dict[Kind, list[str]] = defaultdict(list)
        self.claims: list[tuple[Kind, int, Entry]] = []

    def add_element(self, kind: Kind, written: Entry) -> None:
        row = len(self._rows[kind])
        self._rows[kind].append(_Row(0, written.key.text, written.key.span))
        form = form_of(self._book, kind)
        if model := validated(form, written, self._reading):
            self._enter(form, model, row)

    def tables(self) -> Tables:
        listed: dict[Kind, Table] = {}
        for kind, rows in self._rows.items():
            parents, names, spans = zip(*rows, strict=True)
            listed[kind] = Table(np.array(parents, np.intp), names=names)
            listed[kind].cases = np.arange(len(rows)) if kind.is_rows else None
            listed[kind].spans = {(None, row): span for row, span in enumerate(spans) if span}
        for kind, stations in self._stations.items():
            distinct, listed[kind].stations = np.unique(stations, return_inverse=True)
            listed[kind].station_names = distinct.tolist()
        tables = Tables(self._book.kinds, listed, self._reading.values.catalogue)
        for kind, cells in self._cells.items():
            for (symbol, row), given in cells.items():
                tables[kind].column(symbol)[row] = given.value
                tables[kind].spans[symbol, row] = given.span
        return tables

    def _enter(self, form: Form, model: BaseModel, row: int) -> None:
        for key, value in contents(model).items():
            if key == CLAIMS:
                self.claims.append((form.kind, row, value))
            elif key == SELF and form.group:
                self._cells[form.kind][form.group, row] = value
            elif inner := form.slots[key].form:
                self._enter_inner(inner, key, value, row)
            elif symbol := form.slots[key].symbol:
                self._cells[form.kind][symbol, row] = value

    def _enter_inner(self, form: Form, key: str, value: Any, row: int) -> None:
        """Enters a group, a list of rows, or the places that `key` names, within a row of the form above."""
        if form.group:
            self._enter(form, value, row)
        elif form.is_list:
            for item in value:
                self._add_row(form, item, row)
        else:
            for position in form.kind.positions(key):
                self._enter(form, value, row * len(form.kind.places) + position)

    def _add_row(self, form: Form, model: BaseModel, element: int) -> None:
        """Adds a listed row, such as one of forces: once for each place that it acts at."""
        kind = form.kind
        assert kind.parent
        written = contents(model)
        span = _first_span(written.values()) or self._rows[kind.element][element].span
        case = text_of(written[CASE].value) if CASE in written else ""
        station = text_of(written[STATION].value) if kind.combined_into and STATION in written else ""
        parents = [element]
        if places := kind.parent.places:
            parents = [element * len(places) + position for position in self._at(kind.parent, written.get(AT), span)]
        for parent in parents:
            self._rows[kind].append(_Row(parent, case, span))
            if kind.combined_into:
                self._stations[kind].append(station)
            self._enter(form, model, len(self._rows[kind]) - 1)

    def _at(self, places: Kind, written: Entry | None, row: Span | None) -> list[int]:
        """Returns the positions of the places that a row's `at` names."""
        problems = self._reading.problems
        known = [*places.places, *places.subsets]
        if not written:
            problems.add("key.no_place", row, known=known)
            return []
        text = text_of(written.value)
        spellings = {folded(spelling): name for spelling, name in places.spellings().items()}
        if folded(text) not in spellings:
            kind = kind_name(places.element)
            help = did_you_mean(text, known)
            problems.add("key.unknown_place", written.value.span, place=text, kind=kind, known=known, help=help)
            return []
        return places.positions(spellings[folded(text)])


def _first_span(values: Iterable[object]) -> Span | None:
    for value in values:
        if isinstance(value, Entry):
            return value.value.span
        if isinstance(value, Given):
            return value.span
    return None

"""Validates what a design writes for each element, and enters it in the tables."""

from collections import defaultdict
from collections.abc import Iterable
from functools import lru_cache
from typing import Any

import numpy as np
from pydantic import BaseModel, TypeAdapter, ValidationError

from periksa.common.diagnostics import Problems, did_you_mean
from periksa.common.messages import quoted
from periksa.common.numbers import ValueFault
from periksa.common.places import Span
from periksa.design.forms import AT, CLAIMS, SELF, Form, Given, Reading, contents, form_of, written_key
from periksa.design.tables import Table, Tables
from periksa.design.tree import Entry, Scalar
from periksa.design.values import folded
from periksa.rulebook.book import Book
from periksa.rulebook.kinds import CASE, STATION, Kind
from periksa.rulebook.symbols import Symbol


def validated(form: Form, written: Entry, reading: Reading) -> BaseModel | None:
    """The sound part of what is written. Each fault is recorded, and its value left out."""
    for _ in range(2):
        try:
            model: BaseModel = _adapter(form).validate_python(written, context=reading)
            return model
        except ValidationError as failure:
            for fault in failure.errors(include_url=False):
                entry: Entry = fault["input"]
                if fault["type"] == "extra_forbidden":
                    _unknown_key(_form_at(form, fault["loc"][:-1]), entry.key, reading.problems)
                else:
                    _faulty_value(entry, fault["ctx"]["error"], reading.problems)
                reading.refused.add(written_key(entry))
    return None


@lru_cache(maxsize=256)
def _adapter(form: Form) -> TypeAdapter[Any]:
    return TypeAdapter(form.annotation)


def _form_at(form: Form, location: Iterable[int | str]) -> Form:
    for key in location:
        form = (form.slots[key].form or form) if isinstance(key, str) else form
    return form


def _unknown_key(form: Form, key: Scalar, problems: Problems) -> None:
    owner = f"`{form.group.name}`" if form.group else f"a {form.kind.short.replace('_', ' ')}"
    inner = next((name for name, slot in form.slots.items() if slot.form and slot.form.key_for(key.text)), None)
    if ":" in key.text:
        help = "put a space after the `:`"
    elif inner:
        help = f"it belongs under `{inner}`, or a key like it"
    elif key.text in form.claimable:
        help = "the rules work it out; to have your figure checked, put it under `claims`"
    else:
        help = did_you_mean(key.text, form.slots, "the keys are")
    problems.add(f"{quoted(key.text)} is not a key of {owner}", key.span, help)


def _faulty_value(entry: Entry, fault: Exception, problems: Problems) -> None:
    if not isinstance(fault, ValueFault):
        raise fault
    key, node = written_key(entry).text, entry.value
    subject, span = (f"{key}: {node.text}", node.span) if isinstance(node, Scalar) else (key, entry.key.span)
    problems.add(f"{quoted(subject)} {fault.cause}", span, fault.fix)


class Filler:
    """Gathers values by kind, row and input, and then lays them out as tables."""

    def __init__(self, book: Book, reading: Reading) -> None:
        self._book, self._reading = book, reading
        self._cells: dict[Kind, dict[tuple[Symbol, int], Given]] = defaultdict(dict)
        self._rows: dict[Kind, list[tuple[int, str, Span | None]]] = defaultdict(list)  # parent, name, place
        self._stations: dict[Kind, list[str]] = defaultdict(list)
        self.claims: list[tuple[Kind, int, Entry]] = []

    def add_element(self, kind: Kind, written: Entry) -> None:
        row = len(self._rows[kind])
        self._rows[kind].append((0, written.key.text, written.key.span))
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
            elif not (inner := form.slots[key].form):
                if symbol := form.slots[key].symbol:
                    self._cells[form.kind][symbol, row] = value
            elif inner.group:
                self._enter(inner, value, row)
            elif inner.is_list:
                for item in value:
                    self._add_row(inner, item, row)
            else:
                for position in inner.kind.positions(key):
                    self._enter(inner, value, row * len(inner.kind.places) + position)

    def _add_row(self, form: Form, model: BaseModel, element: int) -> None:
        kind, written = form.kind, contents(model)
        assert kind.parent
        spans = [
            value.value.span if isinstance(value, Entry) else getattr(value, "span", None) for value in written.values()
        ]
        span = next(filter(None, spans), None) or self._rows[kind.element][element][2]
        case = getattr(written[CASE].value, "text", "") if CASE in written else ""
        places = kind.parent.places
        parents = (
            [element * len(places) + at for at in self._at(kind.parent, written.get(AT), span)] if places else [element]
        )
        for parent in parents:
            self._rows[kind].append((parent, case, span))
            if kind.combined_into:
                self._stations[kind].append(getattr(written[STATION].value, "text", "") if STATION in written else "")
            self._enter(form, model, len(self._rows[kind]) - 1)

    def _at(self, places: Kind, written: Entry | None, row: Span | None) -> list[int]:
        spellings = {folded(spelling): name for spelling, name in places.spellings().items()}
        known = [*places.places, *places.subsets]
        if not written:
            self._reading.problems.add("this row does not say where it acts", row, f"add `at:` {', '.join(known)}")
        elif folded(text := getattr(written.value, "text", "")) in spellings:
            return places.positions(spellings[folded(text)])
        else:
            help = did_you_mean(text, known, "use one of")
            self._reading.problems.add(f"{quoted(text)} is not a {places.short}", written.value.span, help)
        return []

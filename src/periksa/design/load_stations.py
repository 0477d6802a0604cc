"""Sorts unfactored rows into stations: the cases that act at one section, and so may be added."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from periksa.common.arrays import Rows
from periksa.common.diagnostics import Problems
from periksa.common.messages import quoted
from periksa.common.places import Span
from periksa.design.tables import Tables
from periksa.rulebook.kinds import Kind

_MOST_REPORTED = 100


class Alike(NamedTuple):
    """The stations of all the elements that have the same load cases."""

    elements: Rows
    rows: dict[str, Rows]  # for each case, its row at each station


def station_of(tables: Tables, loads: Kind) -> Rows:
    """For each row, a number from 0 on that it shares with the rest of its station."""
    table = tables[loads]
    within = np.zeros(len(table), np.intp) if table.stations is None else table.stations
    return np.unique(table.parent * (within.max(initial=0) + 1) + within, return_inverse=True)[1]


def rows_by_case(tables: Tables, loads: Kind, problems: Problems) -> list[Alike]:
    """Expects the table's `cases` to count through the vocabulary's load cases."""
    table, cases = tables[loads], tables.kinds.cases
    assert table.cases is not None
    names, rows = list(cases), np.flatnonzero(table.cases >= 0)
    _, first, stations = np.unique(station_of(tables, loads)[rows], return_index=True, return_inverse=True)
    grid = np.full((len(first), len(names)), -1)
    grid[stations[::-1], table.cases[rows][::-1]] = rows[::-1]
    elements = tables.ancestors(loads, loads.element)
    present = np.zeros((len(tables[loads.element]), len(names)), np.bool_)
    present[elements[rows], table.cases[rows]] = True
    owners, fault = elements[rows[first]], _Faults(tables, loads, problems)

    for row in rows[grid[stations, table.cases[rows]] != rows][:_MOST_REPORTED]:
        help = "add the two up; if they act at different sections, name each with `station:`"
        fault.add(row, f"has the case {names[table.cases[row]]} twice", help)
    for station, case in np.argwhere(present[owners] & (grid < 0))[:_MOST_REPORTED]:
        help = f"add a row for {names[case]} here, with 0 where it has no effect"
        fault.add(rows[first[station]], f"lacks the case {names[case]}, which it has elsewhere", help)
    for required in cases.required():
        for station in np.flatnonzero(~present[owners, names.index(required)])[:_MOST_REPORTED]:
            help = f"add a row with `case: {required}`; forces that are already factored go under their own key"
            fault.add(rows[first[station]], f"has no case {required}", help)
    return list(_alike(grid, owners, present, names))


def _alike(grid: Rows, owners: Rows, present: np.ndarray, names: list[str]) -> Iterator[Alike]:
    patterns, which = np.unique(present, axis=0, return_inverse=True)
    for index, pattern in enumerate(patterns):
        if pattern.any():
            stations = grid[which[owners] == index]
            by_case = {names[case]: stations[:, case].copy() for case in np.flatnonzero(pattern)}
            yield Alike(np.flatnonzero(which == index), by_case)


class _Faults(NamedTuple):
    tables: Tables
    loads: Kind
    problems: Problems

    def add(self, row: int, cause: str, help: str) -> None:
        table = self.tables[self.loads]
        station = table.station_names[table.stations[row]] if table.stations is not None else ""
        place = ", ".join(filter(None, (*self.tables.places(self.loads, row), station)))
        subject = quoted(self.tables.element_name(self.loads, row)) + (f" at {place}" if place else "")
        span: Span | None = table.spans.get((None, row))
        self.problems.add(f"{subject} {cause}", span, help)

"""Matches a design's types with the model's members. A narrower type overrides a wider one, input by input."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from periksa.analysis.attach.model_members import ModelMembers
from periksa.analysis.attach.name_patterns import NamePatterns, in_natural_order
from periksa.analysis.export_table import name_key
from periksa.common.arrays import Mask, Rows
from periksa.common.diagnostics import Problems, error
from periksa.common.messages import Message
from periksa.design.forms import Form, selectors
from periksa.design.model_keys import LABELS, SECTION, STOREYS
from periksa.design.tables import PLACEHOLDER, Table, Tables
from periksa.design.tree import Entry, Scalar
from periksa.rulebook.kinds import Kind
from periksa.rulebook.symbols import Symbol
from periksa.rulebook.types import GROUP

_NARROWNESS = {SECTION: 1, STOREYS: 2, LABELS: 4}  # bits, so that a narrower key outweighs all the wider ones
_ONE_ELEMENT = 8


class TypeMatch(NamedTuple):
    """One entry of a design, and the elements that it describes."""

    written_row: int  # of the entry, as the design lists it
    name: Scalar
    narrowness: int
    rows: Rows


class TypeAssignment(NamedTuple):
    """The elements of one kind: those that stand alone in the design, and then the model's."""

    names: list[str]
    types: list[str]
    first_of_model: int
    matches: list[TypeMatch]  # the widest first


def selected_members(chosen: dict[str, list[Scalar]], kind: str, members: ModelMembers, storeys: Sequence[str]) -> Mask:
    """Returns the members that fit all the selectors of a type. `storeys` are the model's in order, if it has any."""
    selectable = {
        SECTION: (members.sections, "model.unknown_section"),
        STOREYS: (members.storeys, "model.unknown_storey"),
        LABELS: (members.labels, "model.unknown_label"),
    }
    fits = np.ones(len(members), np.bool_)
    for key, texts in chosen.items():
        column, if_unknown = selectable[key]
        names = storeys if key == STOREYS and storeys else in_natural_order(column.used())
        patterns = NamePatterns(if_unknown, names, ranges=key != SECTION, member=_in_words(kind))
        fits &= column.among(*(name for text in texts for name in patterns.chosen(text)))
    return fits


def assign_types(
    elements: list[Entry], form: Form, members: ModelMembers, storeys: Sequence[str], problems: Problems
) -> TypeAssignment:
    """Returns which of a design's entries describe which of the model's members, for one kind of element."""
    kind = form.kind.short
    by_name = {name_key(name): row for row, name in enumerate(members.names)}
    alone: list[TypeMatch] = []
    matches: list[TypeMatch] = []
    for written_row, element in enumerate(elements):
        name = element.key
        if chosen := selectors(element, form):
            with problems.caught():
                rows = np.flatnonzero(selected_members(chosen, kind, members, storeys))
                if not len(rows):
                    raise error("model.empty_type", name.span, name=name.text, member=_in_words(kind), keys=[*chosen])
                matches.append(TypeMatch(written_row, name, sum(_NARROWNESS[key] for key in chosen), rows))
        elif name_key(name.text) in by_name:
            matches.append(TypeMatch(written_row, name, _ONE_ELEMENT, np.array([by_name[name_key(name.text)]])))
        else:
            alone.append(TypeMatch(written_row, name, _ONE_ELEMENT, np.array([len(alone)])))
    matches.sort(key=lambda match: match.narrowness)
    types = _type_names(matches, members) if SECTION in form.slots else [""] * len(members)
    return TypeAssignment(
        names=[match.name.text for match in alone] + members.names,
        types=[""] * len(alone) + types,
        first_of_model=len(alone),
        matches=[match._replace(rows=match.rows + len(alone)) for match in matches] + alone,
    )


def spread_types(tables: Tables, assignments: dict[Kind, TypeAssignment], problems: Problems) -> Tables:
    """Returns the tables with a row for each member in place of the types, and the types' values copied to them."""
    elements = {
        kind: Table(np.zeros(len(assignment.names), np.intp), names=assignment.names, types=assignment.types)
        for kind, assignment in assignments.items()
    }
    spread = tables.replaced(elements)
    for element, assignment in assignments.items():
        for kind in element.family():
            if len(tables[kind]) and not any(each.is_rows for each in kind.lineage):
                per_element = len(tables[kind]) // len(tables[element])
                _copy_values(tables[kind], spread[kind], assignment, per_element, problems)
        spread[element].entries = _entries_of_each(assignment)
        for match in assignment.matches:
            spread[element].spans |= {(None, row): match.name.span for row in match.rows.tolist()}
    listed = {
        kind: _copied_rows(kind, tables, assignment)
        for element, assignment in assignments.items()
        for kind in element.family()
        if kind.is_rows and len(tables[element])
    }
    return spread.replaced(listed)


def _in_words(kind: str) -> Message:
    return Message(f"model.kind.{kind}")


def _type_names(matches: list[TypeMatch], members: ModelMembers) -> list[str]:
    """Returns, for each member, the narrowest type that names a section or a label, or else the section itself.

    A type for a whole storey would group unlike members.
    """
    names = np.array(members.sections.tolist(), object)
    names[names == ""] = "?"
    for match in matches:
        if match.narrowness == _ONE_ELEMENT:
            names[match.rows] = ""
        elif match.narrowness & (_NARROWNESS[SECTION] | _NARROWNESS[LABELS]):
            names[match.rows] = match.name.text
    return list(names)


def _entries_of_each(assignment: TypeAssignment) -> list[tuple[str, ...]]:
    entries: list[tuple[str, ...]] = [()] * len(assignment.names)
    for match in assignment.matches:
        for row in match.rows.tolist():
            entries[row] += (match.name.text,)
    return entries


def _copy_values(
    written: Table, table: Table, assignment: TypeAssignment, per_element: int, problems: Problems
) -> None:
    """Copies what each entry gives to its members. An element has `per_element` rows, one for each of its places."""
    matches = assignment.matches
    narrowness = np.array([*(match.narrowness for match in matches), 0])  # the last entry serves a row not yet given
    for symbol, values in written.given.items():
        column = table.column(symbol)
        given_by = np.full(len(table), -1)  # into `matches`
        for at, match in enumerate(matches):
            start = match.written_row * per_element
            for place in np.flatnonzero(~np.isnan(values[start : start + per_element])).tolist():
                value, rows = values[start + place], match.rows * per_element + place
                clashes = rows[(narrowness[given_by[rows]] == match.narrowness) & (column[rows] != value)]
                if len(clashes):
                    member = assignment.names[clashes[0] // per_element]
                    _refuse_tie(matches[given_by[clashes[0]]], match, symbol, member, problems)
                column[rows], given_by[rows] = value, at
                if span := written.spans.get((symbol, start + place)):
                    table.spans[symbol, int(rows[0])] = span


def _refuse_tie(first: TypeMatch, second: TypeMatch, symbol: Symbol, member: str, problems: Problems) -> None:
    problems.add(
        "model.types_disagree",
        second.name.span,
        first=first.name.text,
        second=second.name.text,
        member=member,
        input=symbol.name if symbol.type == GROUP else symbol.field_name,
        related=[(Message("model.other_type"), first.name.span)],
    )


def _copied_rows(kind: Kind, tables: Tables, assignment: TypeAssignment) -> Table:
    """Returns the rows that each type lists, such as forces, once for each of its members."""
    written, owners = tables[kind], tables.ancestors(kind, kind.element)
    assert written.cases is not None
    per_element = len(tables[kind.parent]) // len(tables[kind.element])
    sources: list[Rows] = [np.zeros(0, np.intp)]
    parents: list[Rows] = [np.zeros(0, np.intp)]
    for match in sorted(assignment.matches, key=lambda match: match.written_row):
        rows = np.flatnonzero((owners == match.written_row) & (written.cases != PLACEHOLDER))
        copied = np.tile(rows, len(match.rows))
        sources.append(copied)
        parents.append(match.rows.repeat(len(rows)) * per_element + written.parent[copied] % per_element)
    source = np.concatenate(sources)
    copied_rows, first_copies = np.unique(source, return_index=True)
    first_copy = dict(zip(copied_rows.tolist(), first_copies.tolist(), strict=True))
    return Table(
        parent=np.concatenate(parents),
        given={symbol: values[source] for symbol, values in written.given.items()},
        names=written.names,
        cases=written.cases[source],
        spans={(symbol, first_copy[row]): span for (symbol, row), span in written.spans.items() if row in first_copy},
        stations=None if written.stations is None else written.stations[source],
        station_names=written.station_names,
    )

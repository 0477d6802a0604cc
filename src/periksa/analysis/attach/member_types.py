"""Which of a design's elements describe which members. A narrower type overrides a wider one, input by input."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from periksa.analysis.attach.model_members import ModelMembers
from periksa.analysis.attach.name_patterns import NamePatterns, in_natural_order
from periksa.analysis.export_table import name_key
from periksa.common.arrays import Mask, Rows
from periksa.common.diagnostics import Problems, error
from periksa.common.messages import quoted
from periksa.design.forms import Form, selectors
from periksa.design.model_keys import LABELS, SECTION, STOREYS
from periksa.design.tables import PLACEHOLDER, Table, Tables
from periksa.design.tree import Entry, Scalar
from periksa.rulebook.kinds import Kind
from periksa.rulebook.types import GROUP

_NARROWNESS = {SECTION: 1, STOREYS: 2, LABELS: 4}
_ONE_ELEMENT = 8


class TypeMatch(NamedTuple):
    written: int  # the row of the element as the design lists it
    name: Scalar
    narrowness: int
    rows: Rows


class TypeAssignment(NamedTuple):
    """The elements of one kind: those that stand alone in the design, and from `first` on the model's."""

    names: list[str]
    types: list[str]
    first: int
    covers: list[TypeMatch]  # the widest first


def described(chosen: dict[str, list[Scalar]], what: str, members: ModelMembers, storeys: Sequence[str]) -> Mask:
    """The members that fit all the selectors of a type."""
    options = {
        SECTION: (members.sections, f"concrete {what} of the section"),
        STOREYS: (members.storeys, "storey"),
        LABELS: (members.labels, f"{what} with the label"),
    }
    fits = np.ones(len(members), np.bool_)
    for key, texts in chosen.items():
        column, called = options[key]
        names = storeys if key == STOREYS and storeys else in_natural_order(column.used())
        choices = NamePatterns(called, names, ranges=key != SECTION)
        fits &= column.among(*(name for each in texts for name in choices.chosen(each)))
    return fits


def roster(
    elements: list[Entry], form: Form, members: ModelMembers, storeys: Sequence[str], problems: Problems
) -> TypeAssignment:
    what = form.kind.short.replace("_", " ")
    by_name = {name_key(name): row for row, name in enumerate(members.names)}
    alone: list[TypeMatch] = []
    covers: list[TypeMatch] = []
    for written, element in enumerate(elements):
        if chosen := selectors(element, form):
            with problems.caught():
                if not len(rows := np.flatnonzero(described(chosen, what, members, storeys))):
                    help = f"check its {' and '.join(f'`{key}`' for key in chosen)} against the model"
                    raise error(f"{quoted(element.key.text)} describes no {what} of the model", element.key.span, help)
                covers.append(TypeMatch(written, element.key, sum(map(_NARROWNESS.__getitem__, chosen)), rows))
        elif (row := by_name.get(name_key(element.key.text))) is not None:
            covers.append(TypeMatch(written, element.key, _ONE_ELEMENT, np.array([row])))
        else:
            alone.append(TypeMatch(written, element.key, _ONE_ELEMENT, np.array([len(alone)])))
    covers.sort(key=lambda cover: cover.narrowness)
    return TypeAssignment(
        [cover.name.text for cover in alone] + members.names,
        [""] * len(alone) + (_type_names(covers, members) if SECTION in form.slots else [""] * len(members)),
        len(alone),
        [cover._replace(rows=cover.rows + len(alone)) for cover in covers] + alone,
    )


def _type_names(covers: list[TypeMatch], members: ModelMembers) -> list[str]:
    """The narrowest type that names a section. One for a whole storey would group unlike members."""
    names = np.array(members.sections.tolist(), object)
    names[names == ""] = "?"
    for cover in covers:
        if cover.narrowness == _ONE_ELEMENT:
            names[cover.rows] = ""
        elif cover.narrowness & (_NARROWNESS[SECTION] | _NARROWNESS[LABELS]):
            names[cover.rows] = cover.name.text
    return list(names)


def spread(tables: Tables, rosters: dict[Kind, TypeAssignment], problems: Problems) -> Tables:
    elements = {
        kind: Table(np.zeros(len(roster.names), np.intp), names=roster.names, types=roster.types)
        for kind, roster in rosters.items()
    }
    result = tables.replaced(elements)
    for element, roster in rosters.items():
        for kind in element.family():
            if len(tables[kind]) and not any(each.is_rows for each in kind.lineage):
                _copy_values(tables[kind], result[kind], roster, len(tables[kind]) // len(tables[element]), problems)
        result[element].entries = _entries_of_each(roster)
        for cover in roster.covers:
            result[element].spans |= dict.fromkeys(((None, row) for row in cover.rows.tolist()), cover.name.span)
    listed = {
        kind: _copied_rows(kind, tables, roster)
        for element, roster in rosters.items()
        for kind in element.family()
        if kind.is_rows and len(tables[element])
    }
    return result.replaced(listed)


def _entries_of_each(roster: TypeAssignment) -> list[tuple[str, ...]]:
    entries: list[tuple[str, ...]] = [()] * len(roster.names)
    for cover in roster.covers:
        for row in cover.rows.tolist():
            entries[row] += (cover.name.text,)
    return entries


def _copy_values(written: Table, table: Table, roster: TypeAssignment, each: int, problems: Problems) -> None:
    """`each` is the number of these rows in one element."""
    narrowness = np.array([*(cover.narrowness for cover in roster.covers), 0])
    for symbol, values in written.given.items():
        column, giver = table.column(symbol), np.full(len(table), -1)
        for at, cover in enumerate(roster.covers):
            for place in np.flatnonzero(~np.isnan(values[cover.written * each :][:each])).tolist():
                source, rows = cover.written * each + place, cover.rows * each + place
                clash = rows[(narrowness[giver[rows]] == cover.narrowness) & (column[rows] != values[source])]
                if len(clash):
                    name = symbol.name if symbol.type == GROUP else symbol.field_name
                    _refuse(cover, roster.covers[giver[clash[0]]], name, roster.names[clash[0] // each], problems)
                column[rows], giver[rows] = values[source], at
                if span := written.spans.get((symbol, source)):
                    table.spans[symbol, int(rows[0])] = span


def _refuse(cover: TypeMatch, other: TypeMatch, name: str, member: str, problems: Problems) -> None:
    problems.add(
        f"{quoted(other.name.text)} and {quoted(cover.name.text)} give {quoted(member)} different `{name}`",
        cover.name.span,
        "narrow one of them with `storeys` or `labels`",
        ("the other is here", other.name.span),
    )


def _copied_rows(kind: Kind, tables: Tables, roster: TypeAssignment) -> Table:
    """Rows that a type lists, such as forces, act on each of its members."""
    written, owners = tables[kind], tables.ancestors(kind, kind.element)
    assert written.cases is not None
    each = len(tables[kind.parent]) // len(tables[kind.element])
    sources: list[Rows] = [np.zeros(0, np.intp)]
    parents: list[Rows] = [np.zeros(0, np.intp)]
    for cover in sorted(roster.covers, key=lambda cover: cover.written):
        rows = np.flatnonzero((owners == cover.written) & (written.cases != PLACEHOLDER))
        sources.append(np.tile(rows, len(cover.rows)))
        parents.append(cover.rows.repeat(len(rows)) * each + written.parent[sources[-1]] % each)
    source = np.concatenate(sources)
    first = dict(zip(source[::-1].tolist(), range(len(source))[::-1], strict=True))
    return Table(
        parent=np.concatenate(parents),
        given={symbol: values[source] for symbol, values in written.given.items()},
        names=written.names,
        cases=written.cases[source],
        spans={(symbol, first[row]): span for (symbol, row), span in written.spans.items() if row in first},
        stations=None if written.stations is None else written.stations[source],
        station_names=written.station_names,
    )

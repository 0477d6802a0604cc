"""Matches a design's types with the model's members. A narrower type overrides a wider one, input by input."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from periksa.analysis.attach.member_names import MemberNames
from periksa.analysis.attach.model_members import ModelMembers
from periksa.analysis.attach.name_patterns import NamePatterns, in_natural_order
from periksa.analysis.attach.piece_values import settle_pieces
from periksa.common.arrays import Mask, Rows
from periksa.common.diagnostics import Problems, doubt, error
from periksa.common.messages import Message
from periksa.design.design import Design, FileDoubt
from periksa.design.forms import Form, selectors
from periksa.design.modelled.keys import FOUNDATION_KINDS, LABELS, SECTION, STOREYS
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
    pieces: Rows  # those of the elements that it reaches; an element's first piece has the element's row
    ranks: Rows  # beside `pieces`: the entry of the greatest rank gives each value


class TypeAssignment(NamedTuple):
    """The elements of one kind: those that stand alone in the design, and then the model's."""

    names: list[str]
    types: list[str]
    first_of_model: int
    matches: list[TypeMatch]  # the widest first
    owners: Rows  # the element of each piece
    other_names: dict[str, list[int]]  # the elements that each reaches
    idle: list[str]  # the entries that name only lines which are in no member

    @property
    def rows(self) -> dict[str, int]:
        """The row that each name stands for, where a design refers to one element."""
        types = {match.name.text for match in self.matches if match.narrowness != _ONE_ELEMENT}
        others = {name: rows[0] for name, rows in self.other_names.items() if rows and name not in types}
        return others | {name: row for row, name in enumerate(self.names)}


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
    elements: list[Entry], form: Form, names: MemberNames, storeys: Sequence[str], problems: Problems
) -> TypeAssignment:
    """Returns which of a design's entries describe which of the model's members, for one kind of element."""
    kind = form.kind.short
    matches: list[TypeMatch] = []
    alone: list[int] = []
    for written_row, element in enumerate(elements):
        name, chosen = element.key, selectors(element, form)
        with problems.caught():
            if chosen:
                called = np.flatnonzero(selected_members(chosen, kind, names.table, storeys))
                if not len(called):
                    raise error("model.empty_type", name.span, name=name.text, member=_in_words(kind), keys=[*chosen])
            else:
                called = names.rows_named(name.text)
            match = match_of(written_row, name, chosen, names, called)
            if chosen or len(match.rows):
                matches.append(match)
            else:
                alone.append(written_row)
    return assignment_of(elements, form, names, matches, alone)


def match_of(written_row: int, name: Scalar, keys: Iterable[str], names: MemberNames, called: Rows) -> TypeMatch:
    """Returns what an entry describes, whose selectors `keys`, or else whose name, call these rows of the names."""
    narrowness = sum(_NARROWNESS[key] for key in keys) or _ONE_ELEMENT
    pieces, is_own = names.pieces(called)
    return TypeMatch(written_row, name, narrowness, np.unique(names.owners[pieces]), pieces, 2 * narrowness + is_own)


def assignment_of(
    elements: list[Entry], form: Form, names: MemberNames, matches: list[TypeMatch], alone: list[int]
) -> TypeAssignment:
    """Returns the assignment in which the entries `alone` stand for no member, and come before the model's."""
    members, first = names.members, len(alone)
    matches = sorted(matches, key=lambda match: match.narrowness)
    types = _type_names(matches, members) if SECTION in form.slots else [""] * len(members)
    # A type that names no member in a report is still a name that `out_of_scope` may hold.
    shown = {*types, *members.names}
    unused = sorted(set(names.table.sections.used()) - set(members.sections.used()) - shown)
    others: dict[str, list[int]] = {section: [] for section in unused}
    others |= {match.name.text: match.rows.tolist() for match in matches if match.name.text not in shown}
    standing = [
        TypeMatch(row, elements[row].key, _ONE_ELEMENT, np.array([at]), np.array([at]), np.ones(1, np.intp))
        for at, row in enumerate(alone)
    ]
    return TypeAssignment(
        names=[match.name.text for match in standing] + members.names,
        types=[""] * first + types,
        first_of_model=first,
        matches=[each._replace(rows=each.rows + first, pieces=each.pieces + first) for each in matches] + standing,
        owners=np.concatenate([np.arange(first), names.owners + first]),
        other_names={name: [first + at for at in found] for name, found in (others | names.others()).items()},
        idle=[match.name.text for match in matches if not len(match.rows)]
        + [match.name.text for match in standing if len(names.rows_named(match.name.text))],
    )


def spread_types(design: Design, assignments: dict[Kind, TypeAssignment], problems: Problems) -> None:
    """Gives the design a row for each member in place of the types, and copies the types' values to them."""
    tables = design.tables
    elements = {
        kind: Table(np.zeros(len(assignment.names), np.intp), names=assignment.names, types=assignment.types)
        for kind, assignment in assignments.items()
    }
    spread = tables.replaced(elements)
    for element, assignment in assignments.items():
        spread[element].entries = _entries_of_each(assignment)
        for match in assignment.matches:
            spread[element].spans |= {(None, row): match.name.span for row in match.rows.tolist()}
        doubts: dict[tuple[int, str], FileDoubt] = {}  # one for each member and input, whatever its places
        for kind in element.family():
            if len(tables[kind]) and not any(each.is_rows for each in kind.lineage):
                per_element = len(tables[kind]) // len(tables[element])
                for symbol, row, given_by in _copy_values(tables, spread, kind, assignment, per_element, problems):
                    name, entries = _input_name(symbol), list(dict.fromkeys(each.name.text for each in given_by))
                    raised = doubt("pieces.differ", given_by[-1].name.span, input=name, entries=entries)
                    doubts.setdefault((row, name), FileDoubt(raised, element, row))
        design.doubts += doubts.values()
    listed = {
        kind: _copied_rows(kind, tables, assignment)
        for element, assignment in assignments.items()
        for kind in element.family()
        if kind.is_rows and len(tables[element])
    }
    design.tables = spread.replaced(listed)


def _in_words(kind: str) -> Message:
    return Message("supports.kind.support") if kind in FOUNDATION_KINDS else Message(f"model.kind.{kind}")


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
    tables: Tables, spread: Tables, kind: Kind, assignment: TypeAssignment, per_element: int, problems: Problems
) -> list[tuple[Symbol, int, list[TypeMatch]]]:
    """Copies what each entry gives to its members. An element has `per_element` rows, one for each of its places.

    Returns each input on which the pieces of a member differ, with that member and the entries that give it.
    """
    written, table, matches = tables[kind], spread[kind], assignment.matches
    firsts = (assignment.owners[:, None] * per_element + np.arange(per_element)).ravel()  # of each piece's member
    in_pieces = _rows_in_pieces(assignment, per_element)
    differing = []
    for symbol, values in written.given.items():
        column = np.full(len(firsts), np.nan)
        given_by, ranks = np.full((2, len(firsts)), -1)  # the first points into `matches`
        for at, match in enumerate(matches):
            start = match.written_row * per_element
            for place in np.flatnonzero(~np.isnan(values[start : start + per_element])).tolist():
                value, rows = values[start + place], match.pieces * per_element + place
                clashes = rows[(ranks[rows] == match.ranks) & (column[rows] != value)]
                if len(clashes):
                    member = assignment.names[firsts[clashes[0]] // per_element]
                    _refuse_tie(matches[given_by[clashes[0]]], match, symbol, member, problems)
                wins = match.ranks >= ranks[rows]
                rows = rows[wins]
                column[rows], given_by[rows], ranks[rows] = value, at, match.ranks[wins]
                if len(rows) and (span := written.spans.get((symbol, start + place))):
                    table.spans[symbol, int(firsts[rows[0]])] = span
        for first, *rows_of_pieces in settle_pieces(symbol, column, in_pieces, firsts[in_pieces], tables.catalogue):
            entries = [matches[at] for at in sorted(given_by[rows_of_pieces].tolist()) if at >= 0]
            differing.append((symbol, first // per_element, entries))
        table.given[symbol] = column[: len(table)]
    return differing


def _rows_in_pieces(assignment: TypeAssignment, per_element: int) -> Rows:
    """Returns the rows of the pieces that some entry describes, in the members that have several."""
    owners = assignment.owners
    is_described = np.zeros(len(owners), np.bool_)
    for match in assignment.matches:
        is_described[match.pieces] = True
    pieces = np.flatnonzero(is_described & (np.bincount(owners) > 1)[owners])
    return (pieces[:, None] * per_element + np.arange(per_element)).ravel()


def _input_name(symbol: Symbol) -> str:
    return symbol.name if symbol.type == GROUP else symbol.field_name


def _refuse_tie(first: TypeMatch, second: TypeMatch, symbol: Symbol, member: str, problems: Problems) -> None:
    problems.add(
        "model.types_disagree",
        second.name.span,
        first=first.name.text,
        second=second.name.text,
        member=member,
        input=_input_name(symbol),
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

"""Reads the rows of one table into the elements that they describe."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from periksa.common.diagnostics import Problems, did_you_mean, error
from periksa.common.messages import Message, quoted
from periksa.common.numbers import DIGITS, ValueFault
from periksa.design.form_fields import FormField
from periksa.design.forms import AT
from periksa.design.naming import kind_name
from periksa.design.tree import Node, Scalar
from periksa.design.values import is_none
from periksa.design.workbook.cells import Cell, CellRow, with_unit
from periksa.design.workbook.headings import SIZE, HeadingTarget
from periksa.design.workbook.table_finder import Heading, Schedule
from periksa.design.workbook.tree_builder import TreeBranch
from periksa.design.workbook.words import consists_of, generated_comments, is_comment, joined, known, mention, words_of
from periksa.rulebook.kinds import BUILDING, CASE
from periksa.rulebook.types import Record

SIZE_HEADING = (" x ".join(SIZE),)
_SIZE = rf"({DIGITS})\s*([mc]?m)?\s*[x×*/]\s*({DIGITS})\s*([mc]?m)?"
_NAME_AND_SIZE = re.compile(rf"(.+?) \(?({_SIZE.replace('*/', '')})\)?", re.IGNORECASE)


class _Column(NamedTuple):
    heading: Heading
    pair: tuple[str, ...] = ()


def element_named(elements: TreeBranch, name: Scalar, key: str) -> TreeBranch:
    """Returns an element that another sheet describes. Letter case is free, unless it tells two apart."""
    if name.text in elements:
        return elements.branch((name.text,), name.span)
    alike = [each for each in elements.names() if each.casefold() == name.text.casefold()]
    if len(alike) != 1:
        help = did_you_mean(name.text, elements.names())
        raise error("workbook.unknown_element", name.span, name=name.text, key=key, help=help)
    return elements.branch((alike[0],), name.span)


class ScheduleReader:
    """Reads one table into `root`. `skipped` gains a cell of each row and column that is left out, for the report."""

    def __init__(self, schedule: Schedule, root: TreeBranch, problems: Problems, skipped: list[Cell]) -> None:
        self._schedule, self._headings = schedule, schedule.headings
        self._root, self._problems, self._skipped = root, problems, skipped
        self._kind = schedule.headings.form.kind
        self._columns: dict[int, _Column] = {}
        self._roles: dict[str, int] = {}

    def read(self) -> None:
        rows = list(self._named_rows())
        filled: dict[int, list[Cell]] = {}
        for _, row in rows:
            for column, cell in row.items():
                if column != self._schedule.name_column and not cell.is_dash:
                    filled.setdefault(column, []).append(cell)
        # The column of places comes first, since a heading may make sense only with a place.
        for column in sorted(filled, key=lambda column: (not self._is_role(column, AT), column)):
            with self._problems.caught():
                self._sort_column(column, filled[column], filled.get(self._roles.get(AT, -1), []))
        unused = (heading.cell for column, heading in self._schedule.columns.items() if column not in filled)
        self._skipped += (cell for cell in unused if cell.text[:1].isdigit())
        for name, row in rows:
            with self._problems.caught():
                self._read_row(name, {column: cell for column, cell in row.items() if not cell.is_dash})

    def _named_rows(self) -> Iterator[tuple[Cell, CellRow]]:
        """Yields each row with its name. One with no name goes on with the row above, if it gives a place or a case."""
        above: Cell | None = None
        last = -1
        may_go_on = [column for column in self._schedule.columns if self._is_role(column, AT, CASE)]
        for index, row in self._schedule.rows:
            first = next(iter(row.values()))
            goes_on = index == last + 1 and (self._headings.rows or any(column in row for column in may_go_on))
            name = row.get(self._schedule.name_column) or (above if goes_on else None)
            above, last = name, index
            comments = (cell for cell in (first, name) if cell and not cell.fault and is_comment(cell.text))
            if comment := next(comments, None):
                above = None if comment.text in generated_comments() else comment
                self._skipped.append(comment)
            elif name or not self._kind.parent:
                yield name or first, row
            elif all(self._is_role(column, "remark") for column in row):
                self._skipped.append(first)
            else:
                self._problems.add("workbook.no_name", first.span, kind=kind_name(self._kind))

    def _is_role(self, column: int, *roles: str) -> bool:
        """Tells whether a column holds no input, but one of these things, such as a place or a remark."""
        heading = self._schedule.columns.get(column)
        title = " ".join(heading.parts) if heading else ""
        # `zone` is a place in a beam's schedule, and an input in the building's.
        form = self._headings.form
        is_input = (key := form.key_for(title)) and form.slots[key].symbol
        return bool(heading and not is_input and consists_of(words_of(title), known(*roles)))

    def _sort_column(self, column: int, cells: list[Cell], places: list[Cell]) -> None:
        """Decides what a filled column is: a place, a case, an input, a pair of sizes, or left out."""
        heading = self._schedule.columns.get(column)
        name = self._schedule.columns[self._schedule.name_column]
        if not heading:
            raise error("workbook.no_heading", cells[0].span)
        heading.cell.check()
        title = " ".join(" ".join(heading.parts).split())
        names_storeys = all(
            mention(c.text, known("storey")) and not mention(c.text, self._headings.places) for c in cells
        )
        role = next((role for role in (AT, CASE) if self._is_role(column, role) and role not in self._roles), None)
        if any(map(is_comment, heading.parts)):
            self._skipped.append(heading.cell)
        elif role and not (role == AT and names_storeys):
            self._roles[role] = column
        elif any(self._targets(heading, place) for place in ("", *{self._headings.place(c.text) for c in places})):
            self._columns[column] = _Column(heading)
        elif pair := self._headings.pair(SIZE_HEADING if heading.cell is name.cell else heading.parts):
            self._columns[column] = _Column(heading, pair)
        elif self._is_role(column, "remark", "storey") or (self._is_role(column, AT) and names_storeys):
            self._skipped.append(heading.cell)
        else:
            owner = self._headings.rows or self._kind.key or BUILDING
            guess = did_you_mean(title, self._headings.names)
            help = guess and Message("workbook.help.or_leave_out", guess=guess)
            raise error("workbook.unknown_heading", heading.cell.span, heading=title, key=owner, help=help)

    def _targets(self, heading: Heading, place: str = "") -> list[HeadingTarget]:
        try:
            tries = (self._headings.find(heading.parts[start:], place) for start in range(heading.borrowed + 1))
            return next(filter(None, tries), [])
        except ValueFault as fault:
            raise fault.at(heading.cell.span, subject=quoted(" ".join(heading.parts))) from None

    def _read_row(self, name: Cell, row: CellRow) -> None:
        at, case = (row.get(self._roles.get(role, -1)) for role in (AT, CASE))
        if not self._kind.parent and joined(self._headings.place(name.text)).casefold() in self._headings.places:
            at = at or name  # the building's values under `x` and `y`
        place = self._headings.place(at.word().text) if at else ""
        placed = {column: self._targets(each.heading, place) for column, each in self._columns.items() if place}
        if at and joined(place).casefold() not in self._headings.places and not any(placed.values()):
            places = [name for kind in self._kind.children for name in (*kind.subsets, *kind.places)]
            help = did_you_mean(at.text, places, "common.one_of")
            raise error("workbook.unknown_place", at.span, place=at.text, kind=kind_name(self._kind), help=help)
        if not self._kind.parent and not row.keys() & self._columns.keys():
            return
        element = self._element(name)
        listed: dict[tuple[str, str], TreeBranch] = {}
        for column, cell in row.items():
            with self._problems.caught():
                for target, value in self._values(column, cell, placed.get(column), at):
                    within = self._item(listed, element, target, at or cell, case) if target.rows else element
                    within.put(target.field.keys, value)
        if self._headings.rows and not listed:  # a row with no figures is still a row, whose checks are missing
            self._item(listed, element, HeadingTarget(FormField(()), self._headings.rows, place), at or name, case)
        elif case and not listed:
            raise error("workbook.case_without_forces", case.span)

    def _element(self, cell: Cell) -> TreeBranch:
        if not self._kind.parent:
            return self._root.branch((BUILDING,), cell.span)
        name = cell.word()
        elements = self._root.branch((self._kind.key or "",), name.span)
        if self._headings.rows:
            return element_named(elements, name, self._kind.key or "")
        sized = _NAME_AND_SIZE.fullmatch(name.text)
        if not sized or self._has_sizes() or not self._headings.pair(SIZE_HEADING):
            return elements.branch((name.text,), name.span)
        element = elements.branch((sized[1],), name.span)
        for target, value in self._sizes(cell, sized[2], SIZE, self._schedule.columns[self._schedule.name_column].unit):
            element.put(target.field.keys, value)
        return element

    def _has_sizes(self) -> bool:
        """Tells whether there is a column for sizes. With one, even an empty one, `B 30x60` is all name."""
        headings = self._schedule.columns.values()
        in_use = [target for each in self._columns.values() for target in self._targets(each.heading)]
        return (
            any(each.pair for each in self._columns.values())
            or any(target.field.name in SIZE for target in in_use)
            or any(self._headings.pair(each.parts) or each.parts[-1:] == SIZE[:1] for each in headings)
        )

    def _values(
        self, column: int, cell: Cell, placed: list[HeadingTarget] | None, at: Cell | None
    ) -> Iterator[tuple[HeadingTarget, Node]]:
        """Yields what a cell gives, with where it goes. `placed` are its targets at the row's own place."""
        if column not in self._columns:
            return
        heading, pair = self._columns[column]
        if pair:
            yield from self._sizes(cell, cell.word().text, pair, heading.unit)
            return
        targets = placed or self._targets(heading)
        # A place that this heading cannot take must not let its value spread to every place.
        if not targets or (at and not placed and _names_no_place(targets)):
            raise error("workbook.needs_place", (at or cell).span, heading=" ".join(heading.parts))
        if heading.is_unit_borrowed and targets[0].field.is_measure and targets[0].field.name not in SIZE:
            raise error("workbook.unclear_unit", heading.cell.span, unit=heading.unit)
        yield from ((target, self._value(cell, target.field, heading.unit)) for target in targets)

    def _value(self, cell: Cell, field: FormField, unit: str) -> Node:
        if field.is_measure:
            return cell.figure(unit)
        word = cell.word()
        if field.is_single:
            # Under `Sengkang (cm)`, D10-25 is at 25 cm.
            is_spaced = field.symbol and field.symbol.type in (Record("stirrups"), Record("mat"))
            return Scalar(cell.span, f"{word.text} {unit}") if unit and is_spaced and word.text[-1].isdigit() else word
        if unit and not is_none(word.text):
            return Scalar(cell.span, " x ".join(_split_size(cell, word.text, unit)))
        return cell.nested(self._problems)

    def _sizes(self, cell: Cell, text: str, pair: tuple[str, ...], unit: str) -> Iterator[tuple[HeadingTarget, Node]]:
        for name, size in zip(pair, _split_size(cell, text, unit), strict=True):
            yield from ((target, Scalar(cell.span, size)) for target in self._headings.find([name]))

    def _item(
        self,
        listed: dict[tuple[str, str], TreeBranch],
        element: TreeBranch,
        target: HeadingTarget,
        cell: Cell,
        case: Cell | None,
    ) -> TreeBranch:
        """Returns the one row of forces that this row of the sheet gives for a place."""
        if (target.rows, target.at) not in listed:
            item = listed[target.rows, target.at] = TreeBranch(cell.span)
            element.append(target.rows, item.node)
            if target.at:
                item.put((AT,), Scalar(cell.span, target.at))
            if case:
                item.put((CASE,), case.word())
        return listed[target.rows, target.at]


def _names_no_place(targets: list[HeadingTarget]) -> bool:
    return len(targets) > 1 or bool(targets[0].rows and not targets[0].at)


def _split_size(cell: Cell, text: str, unit: str) -> tuple[str, ...]:
    if not (found := re.fullmatch(_SIZE, text, re.IGNORECASE)):
        raise error("workbook.not_a_size", cell.span, text=text)
    first, first_unit, second, second_unit = found.groups()
    return with_unit(first, first_unit or second_unit or unit), with_unit(second, second_unit or first_unit or unit)

"""Finds the texts of a workbook that name units, and the tables of which each may speak."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from periksa.common.places import Span
from periksa.design.typed.stated_units import StatedUnits, is_about_units, stated_units
from periksa.design.workbook.cells import Cell, CellRow, Grid
from periksa.design.workbook.table_finder import Schedule, SheetLayout
from periksa.design.workbook.words import generated_comments, is_comment, is_known_as


class UnitContext(NamedTuple):
    """The texts around a number that name units, the nearest first."""

    nearest_first: Sequence[Sequence[StatedUnits]] = ()
    titles: Sequence[StatedUnits] = ()  # those of them that surely speak of its table

    def within(self, nearer: Sequence[StatedUnits]) -> "UnitContext":
        """Returns the context of a part, which has these texts of its own."""
        return self._replace(nearest_first=[nearer, *self.nearest_first]) if nearer else self


def units_in(cells: Iterable[Cell]) -> list[StatedUnits]:
    """Returns the units that these cells state when they are read as one line, if they state any."""
    distinct = list(dict.fromkeys(cells))
    return units_at([Span.at(distinct[0].span.place, " ".join(cell.text for cell in distinct))]) if distinct else []


def units_at(texts: Iterable[Span]) -> list[StatedUnits]:
    """Returns the units of each of these texts that states any."""
    return [stated for span in texts if (stated := stated_units(span.text, span))]


class SheetUnits:
    """What one sheet of tables says of units, outside the headings of its values."""

    def __init__(self, grid: Grid, layout: SheetLayout) -> None:
        self._schedules = layout.schedules
        self._in_name = units_at([Span.at(grid.span.place, grid.name)])
        self._in_titles = [each for row in layout.titles for each in units_in(row.values())]
        self._all = [*self._in_titles, *self._in_name, *units_at(grid.asides)]
        self._all += (each for schedule in layout.schedules for each in _within(schedule))

    @property
    def for_other_sheets(self) -> list[StatedUnits]:
        """The forces of texts such as `Satuan: ton, m`, which a workbook may have only on its first sheet."""
        general = (each for each in self._all if each.is_general)
        forces = (each._replace(units=tuple(unit for unit in each.units if unit.dimension.force)) for each in general)
        return [each for each in forces if each.units]

    def context(self, schedule: Schedule, workbook: UnitContext) -> UnitContext:
        """Returns the texts around one of its tables."""
        top = _top(schedule)
        above = [each for each in self._in_titles if _line(each.span) < top]
        context = workbook.within(self._all)
        if len(self._schedules) == 1:
            return context._replace(titles=[*self._in_name, *above])
        # A line between two tables may speak of either, so it settles nothing.
        last_top = max((line for line in map(_top, self._schedules) if line < top), default=0)
        return context.within([each for each in above if _line(each.span) > last_top])


def _within(schedule: Schedule) -> Iterator[StatedUnits]:
    """Yields the units in a table's comments, in headings over nothing, and in remarks that speak of every row."""
    rows = [row for _, row in schedule.rows]
    yield from (each for row in rows if _is_users_comment(row) for each in units_in(row.values()))
    filled = {column for row in rows for column in row}
    for column, heading in schedule.columns.items():
        text = heading.cell.text
        if (column not in filled or is_comment(text)) and is_about_units(text):
            yield from units_in([heading.cell])
        if is_comment(text) or is_known_as(text, "remark"):
            remarks = units_at(row[column].span for row in rows if column in row)
            yield from (each for each in remarks if each.is_general)


def _is_users_comment(row: CellRow) -> bool:
    first = next(iter(row.values())).text
    return is_comment(first) and first not in generated_comments()


def _top(schedule: Schedule) -> int:
    return min(_line(heading.cell.span) for heading in schedule.columns.values())


def _line(span: Span) -> int:
    return span.place.line or 0

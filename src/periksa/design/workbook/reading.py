"""Reads a workbook into a design's tree."""

from pathlib import Path

from periksa.common.diagnostics import Diagnostic, Problems, error, note
from periksa.common.messages import quoted
from periksa.common.places import Place, Span
from periksa.design.design import first_few
from periksa.design.forms import CLAIMS
from periksa.design.header import HEADER_KEYS
from periksa.design.tree import Mapping
from periksa.design.workbook.cells import Cell, CellRow, Grid, read_grids
from periksa.design.workbook.schedules import ScheduleReader, element_named
from periksa.design.workbook.settings import Setting, columns_headed, enter_settings, read_settings
from periksa.design.workbook.table_finder import Schedule, find_layout
from periksa.design.workbook.tree_builder import TreeBranch
from periksa.design.workbook.words import generated_comments, is_comment, is_known_as, joined, kind_words
from periksa.rulebook.book import Book
from periksa.rulebook.kinds import BUILDING

_MOST_LISTED = 10


class Workbook:
    """A design workbook. It is read in two steps, as its design sheet names the rules that explain the rest."""

    def __init__(self, path: Path, problems: Problems) -> None:
        self._span = Span.at(Place(str(path)))
        self._problems = problems
        self._skipped: list[Cell] = []
        self._left_out: list[Grid] = []
        self._settings: list[Setting] = []
        self._claims: list[Grid] = []
        self._others: list[Grid] = []
        for grid in read_grids(path):
            if not grid.rows or grid.name in generated_comments():
                continue
            if is_comment(grid.name) or is_known_as(grid.name, "notes"):
                self._left_out.append(grid)
            elif is_known_as(grid.name, "design"):
                self._settings += read_settings(grid, self._skipped)
            elif is_known_as(grid.name, CLAIMS):
                self._claims.append(grid)
            else:
                self._others.append(grid)

    def header(self) -> Mapping:
        """Returns the keys that say how to read the rest, such as `standards`."""
        root = TreeBranch(self._span)
        enter_settings([each for each in self._settings if each.keys[0] in HEADER_KEYS], root, None, self._problems)
        return root.node

    def tree(self, book: Book) -> Mapping:
        """Returns the whole design."""
        root = TreeBranch(self._span)
        enter_settings(self._settings, root, book, self._problems)
        schedules = [schedule for grid in self._others for schedule in self._schedules(grid, book)]
        for schedule in sorted(schedules, key=lambda each: bool(each.headings.rows)):
            ScheduleReader(schedule, root, self._problems, self._skipped).read()
        for grid in self._claims:
            with self._problems.caught():
                self._read_claims(grid, root, book)
        return root.node

    def notes(self) -> list[Diagnostic]:
        """Returns a note on each sheet with something left out, but for the help and examples that `init` wrote."""
        by_sheet: dict[str | None, list[Cell]] = {}
        for cell in dict.fromkeys(self._skipped):
            if cell.text not in generated_comments():
                by_sheet.setdefault(cell.span.place.sheet, []).append(cell)
        notes = [note("workbook.sheet_not_read", grid.span, sheet=grid.name) for grid in self._left_out]
        for sheet, cells in by_sheet.items():
            listed = [f"{cell.span.place.cell} {quoted(' '.join(cell.text.split()))}" for cell in cells]
            shown = first_few(listed, _MOST_LISTED)
            notes.append(note("workbook.cells_not_read", cells[0].span, sheet=sheet, cells=shown))
        return notes

    def _schedules(self, grid: Grid, book: Book) -> list[Schedule]:
        schedules, titles = find_layout(grid, book)
        if not schedules:
            names = ["design", *(kind.key or BUILDING for kind in book.kinds.elements), CLAIMS]
            self._problems.add("workbook.no_table", grid.span, sheet=grid.name, known=names)
        self._skipped += (next(iter(row.values())) for row in titles)
        return schedules

    def _read_claims(self, grid: Grid, root: TreeBranch, book: Book) -> None:
        columns: list[int] = []  # of the element, the claim and its value
        heading: CellRow = {}
        for row in grid.rows.values():
            first = next(iter(row.values()))
            if not columns:
                headed = [columns_headed(row, role) for role in ("name", CLAIMS, "value")]
                if not all(headed):
                    self._skipped.append(first)
                    continue
                columns = [each[0] for each in headed]
                heading = row
                self._skipped += (cell for column, cell in row.items() if column not in columns)
            elif is_comment(first.text) or not row.keys() & set(columns):
                self._skipped.append(first)
            elif not row.keys() >= set(columns):
                self._problems.add("workbook.incomplete_claim", first.span)
            else:
                self._skipped += (cell for column, cell in row.items() if column not in heading)
                with self._problems.caught():
                    element, name, value = (row[column] for column in columns)
                    _claimant(element, root, book).put((CLAIMS, name.word().text), value.figure())
        if not columns:
            raise error("workbook.claims_without_headings", grid.span)


def _claimant(cell: Cell, root: TreeBranch, book: Book) -> TreeBranch:
    """Returns the element that a claim is about."""
    name = cell.word()
    lists = {
        kind.key: root.branch((kind.key,), name.span) for kind in book.kinds.elements if kind.key and kind.key in root
    }
    exact = [key for key, elements in lists.items() if name.text in elements]
    alike = [key for key, elements in lists.items() if name.text.casefold() in map(str.casefold, elements.names())]
    if keys := exact or alike:
        return element_named(lists[keys[0]], name, keys[0])
    if joined(name.text).casefold() in kind_words(book.kinds.building):
        return root.branch((BUILDING,), name.span)
    raise error("workbook.unknown_claimant", name.span, name=name.text)

"""From a workbook to a design's tree. It takes two steps, as the design sheet names the rules that explain the rest."""

from pathlib import Path

from periksa.common.diagnostics import Diagnostic, Problems, error, note
from periksa.common.messages import quoted
from periksa.design.design import first_few
from periksa.design.forms import CLAIMS
from periksa.design.header import HEADER_KEYS
from periksa.design.tree import Mapping
from periksa.design.workbook.cells import Cell, CellRow, Grid, read_grids, whole
from periksa.design.workbook.schedules import LEAVE_OUT, ScheduleReader, element_named
from periksa.design.workbook.settings import enter_settings, read_settings
from periksa.design.workbook.table_finder import Schedule, find_layout
from periksa.design.workbook.tree_builder import TreeBranch
from periksa.design.workbook.words import generated_comments, is_comment, joined, kind_words, known
from periksa.rulebook.book import Book
from periksa.rulebook.kinds import BUILDING

_MOST_LISTED = 10


class Workbook:
    def __init__(self, path: Path, problems: Problems) -> None:
        self._span, self._problems = whole(str(path)), problems
        self._skipped: list[Cell] = []
        grids = [grid for grid in read_grids(path) if grid.rows]
        grids = [grid for grid in grids if grid.name not in generated_comments()]
        self._left_out = [grid.name for grid in grids if is_comment(grid.name) or _is_called(grid, "notes")]
        grids = [grid for grid in grids if grid.name not in self._left_out]
        self._settings = [s for grid in grids if _is_called(grid, "design") for s in read_settings(grid, self._skipped)]
        self._claims = [grid for grid in grids if _is_called(grid, CLAIMS)]
        self._others = [grid for grid in grids if not _is_called(grid, "design", CLAIMS)]

    def header(self) -> Mapping:
        root = TreeBranch(self._span)
        enter_settings([each for each in self._settings if each.keys[0] in HEADER_KEYS], root, None, self._problems)
        return root.node

    def tree(self, book: Book) -> Mapping:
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
        """What was left out, but for the help and the examples that `init` wrote."""
        by_sheet: dict[str, dict[str, None]] = {}
        for cell in self._skipped:
            if cell.text not in generated_comments():
                by_sheet.setdefault(cell.source.sheet, {})[
                    f"{cell.source.address} {quoted(' '.join(cell.text.split()))}"
                ] = None
        return [note("workbook.sheet_not_read", sheet=name) for name in self._left_out] + [
            note("workbook.cells_not_read", sheet=sheet, cells=first_few(list(cells), _MOST_LISTED))
            for sheet, cells in by_sheet.items()
        ]

    def _schedules(self, grid: Grid, book: Book) -> list[Schedule]:
        schedules, titles = find_layout(grid, book)
        if not schedules:
            names = ", ".join(["design", *(kind.key or BUILDING for kind in book.kinds.elements), CLAIMS])
            help = f"name it as one of {names}, and head its column of names `name` ({LEAVE_OUT})"
            self._problems.add(f"the sheet {quoted(grid.name)} holds no table of a design", grid.span, help)
        self._skipped += (next(iter(row.values())) for row in titles)
        return schedules

    def _read_claims(self, grid: Grid, root: TreeBranch, book: Book) -> None:
        roles, columns = (known("name"), known(CLAIMS), known("value")), list[int]()
        heading: CellRow = {}
        for row in grid.rows.values():
            first = next(iter(row.values()))
            if not columns:
                headed = [[c for c, cell in row.items() if joined(cell.text).casefold() in role] for role in roles]
                if not all(headed):
                    self._skipped.append(first)
                    continue
                columns, heading = [each[0] for each in headed], row
                self._skipped += (cell for column, cell in row.items() if column not in columns)
            elif is_comment(first.text) or not row.keys() & set(columns):
                self._skipped.append(first)
            elif not row.keys() >= set(columns):
                self._problems.add("a claim needs an element, a name and a value", first.span, "fill in all three")
            else:
                self._skipped += (cell for column, cell in row.items() if column not in heading)
                with self._problems.caught():
                    element, name, value = (row[column] for column in columns)
                    _claimant(element, root, book).put((CLAIMS, name.word().text), value.figure())
        if not columns:
            raise error("the claims have no headings", grid.span, "head them `element`, `claim` and `value`")


def _claimant(cell: Cell, root: TreeBranch, book: Book) -> TreeBranch:
    name = cell.word()
    lists = [root.branch((kind.key,), name.span) for kind in book.kinds.elements if kind.key and kind.key in root]
    for is_exact in (True, False):
        for elements in lists:
            if name.text in elements or (not is_exact and name.text.casefold() in map(str.casefold, elements.names())):
                return element_named(elements, name, "elements")
    if joined(name.text).casefold() in kind_words(book.kinds.building):
        return root.branch((BUILDING,), name.span)
    raise error(f"{quoted(name.text)} is not an element of this design", name.span, "add it to its own sheet first")


def _is_called(grid: Grid, *names: str) -> bool:
    return joined(grid.name).casefold() in known(*names)

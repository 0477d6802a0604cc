"""Reads a set of exports: into one model for an audit, or into a list of their tables for `inspect`."""

from collections.abc import Iterable
from functools import partial
from pathlib import Path

from periksa.analysis.assembly.build_model import assemble
from periksa.analysis.assembly.load_cases import defined_cases
from periksa.analysis.assembly.result_tables import tidy
from periksa.analysis.export_table import ExportRow
from periksa.analysis.files.any_file import read_file
from periksa.analysis.files.column_units import UnitSystem, unit_system
from periksa.analysis.files.known_tables import table_label
from periksa.analysis.model import Found, Model
from periksa.analysis.raw_table import RawTable
from periksa.common.diagnostics import Problems
from periksa.common.files import Progress
from periksa.common.messages import Message
from periksa.common.numbers import ValueFault, mark_called


def read_exports(
    paths: Iterable[Path | str], units: str | None = None, decimal: str | None = None, progress: Progress | None = None
) -> Model:
    """Reads the exports of one model, or raises `InputError`.

    `units`, such as "kN, m", serves tables that state none. `decimal`, "point" or "comma", serves files that do not
    show their mark. `progress` is called with the bytes read so far and the bytes in all.
    """
    tables, cases = _read(paths, units, decimal, progress)
    _refuse_unknown_units(tables)
    return assemble(tables, cases)


def survey_exports(
    paths: Iterable[Path | str], units: str | None = None, decimal: str | None = None, progress: Progress | None = None
) -> list[Found]:
    """Returns the tables that the files hold. They need not state their units, nor come from one model."""
    tables, _ = _read(paths, units, decimal, progress)
    return [raw.found for raw in tables]


def _read(
    paths: Iterable[Path | str], units: str | None, decimal: str | None, progress: Progress | None
) -> tuple[list[RawTable], dict[str, ExportRow]]:
    """Returns the tables of all the files, tidied, and the load cases that they define."""
    system = None if units is None else _given_units(units)
    mark = None if decimal is None else mark_called(decimal)
    files = list({Path(path).resolve(): Path(path) for path in paths}.values())
    sizes = [_size(file) for file in files]

    def advance(before: int, size: int, fraction: float) -> None:
        if progress:
            progress(before + int(size * fraction), sum(sizes))

    tables: list[RawTable] = []
    problems, done = Problems(), 0
    for file, size in zip(files, sizes, strict=True):
        with problems.caught():
            tables += read_file(file, system, mark, partial(advance, done, size))
        done += size
    problems.raise_any()
    cases = defined_cases(tables)
    return [tidy(raw, cases) for raw in tables], cases


def _given_units(text: str) -> UnitSystem:
    try:
        return unit_system(text)
    except ValueFault as fault:
        raise fault.at(None, subject=Message("export.subject.units_setting", text=text)) from None


def _size(file: Path) -> int:
    try:
        return file.stat().st_size
    except OSError:
        return 0  # reading it will say why


def _refuse_unknown_units(tables: list[RawTable]) -> None:
    """Raises an error for the first such table of each file, since one setting mends them all."""
    first_in_file: dict[str, Found] = {}
    for raw in tables:
        if not raw.found.units_known:
            first_in_file.setdefault(raw.found.file, raw.found)
    problems = Problems()
    for found in first_in_file.values():
        problems.add("export.no_units", found.where, table=table_label(found.kind))
    problems.raise_any()

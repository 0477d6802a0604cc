"""The two ways in: a model for an audit, and a list of tables for `inspect`."""

from collections.abc import Iterable
from functools import partial
from itertools import accumulate
from pathlib import Path

from periksa.analysis.assembly.build_model import assemble
from periksa.analysis.assembly.load_cases import defined_cases
from periksa.analysis.assembly.result_tables import tidy
from periksa.analysis.export_table import ExportRow
from periksa.analysis.files.any_file import read_file
from periksa.analysis.files.column_units import UNITS_FIX, unit_system
from periksa.analysis.model import Found, Model, RawTable
from periksa.common.diagnostics import Problems, error
from periksa.common.files import Progress
from periksa.common.messages import quoted
from periksa.common.numbers import ValueFault, mark_called


def read_exports(
    paths: Iterable[Path | str], units: str | None = None, decimal: str | None = None, progress: Progress | None = None
) -> Model:
    """Reads the exports of one model, or raises `InputError`.

    `units`, such as "kN, m", serves tables that state none. `decimal`, "point" or "comma", serves files that do not
    show their mark. `progress` is called with the bytes read so far and the bytes in all.
    """
    parts, cases = _read(paths, units, decimal, progress)
    problems = Problems()
    for found in {part.found.file: part.found for part in reversed(parts) if not part.found.units_known}.values():
        problems.add(f"{found.place}: the table of {found.kind.replace('_', ' ')} states no units", help=UNITS_FIX)
    problems.raise_any()
    return assemble(parts, cases)


def survey_exports(
    paths: Iterable[Path | str], units: str | None = None, decimal: str | None = None, progress: Progress | None = None
) -> list[Found]:
    """What the files hold. They need not state their units, nor come from one model."""
    return [part.found for part in _read(paths, units, decimal, progress)[0]]


def _read(
    paths: Iterable[Path | str], units: str | None, decimal: str | None, progress: Progress | None
) -> tuple[list[RawTable], dict[str, ExportRow]]:
    try:
        system = None if units is None else unit_system(units)
    except ValueFault as fault:
        raise error(f"the units setting {quoted(units or '')} {fault.cause}", help=fault.fix) from None
    mark = None if decimal is None else mark_called(decimal)

    files = list({Path(path).resolve(): Path(path) for path in paths}.values())
    sizes = list(map(_size, files))

    def advance(before: int, size: int, fraction: float) -> None:
        if progress:
            progress(before + int(size * fraction), sum(sizes))

    parts: list[RawTable] = []
    problems = Problems()
    for file, size, before in zip(files, sizes, accumulate(sizes, initial=0), strict=False):
        with problems.caught():
            parts += read_file(file, system, mark, partial(advance, before, size))
    problems.raise_any()
    cases = defined_cases(parts)
    return [tidy(part, cases) for part in parts], cases


def _size(file: Path) -> int:
    try:
        return file.stat().st_size
    except OSError:
        return 0  # reading it will say why

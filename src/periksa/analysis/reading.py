"""Reads a set of exports: into one model for an audit, or into a list of their tables for `inspect`."""

from collections.abc import Iterable, Iterator
from concurrent.futures import Executor, ThreadPoolExecutor
from contextlib import contextmanager
from functools import partial
from pathlib import Path

from periksa.analysis.assembly.build_model import assemble
from periksa.analysis.assembly.load_cases import defined_cases
from periksa.analysis.assembly.result_tables import tidy
from periksa.analysis.export_table import ExportRow
from periksa.analysis.files.any_file import ExportFile
from periksa.analysis.files.column_units import UnitSystem, unit_system
from periksa.analysis.files.known_tables import table_label
from periksa.analysis.model import Found, Model
from periksa.analysis.model_cache import cached_model, is_worth_keeping
from periksa.analysis.raw_table import RawTable
from periksa.common.diagnostics import Problems
from periksa.common.files import Progress
from periksa.common.messages import Message
from periksa.common.numbers import ValueFault, mark_called

_THREADS = 2  # more would gain little, and each may hold a whole sheet


def read_exports(
    paths: Iterable[Path | str], units: str | None = None, decimal: str | None = None, progress: Progress | None = None
) -> Model:
    """Reads the exports of one model, or raises `InputError`.

    `units`, such as "kN, m", serves tables that state none. `decimal`, "point" or "comma", serves files that do not
    show their mark. `progress` is called with the bytes read so far and the bytes in all.
    """
    with _threads() as pool:
        reading = _Reading(paths, units, decimal, progress, pool)
        if not is_worth_keeping(reading.files):
            return reading.model()
        model = cached_model(reading.files, (units, decimal), reading.model, pool)
    if progress:
        progress(reading.size, reading.size)
    return model


def survey_exports(
    paths: Iterable[Path | str], units: str | None = None, decimal: str | None = None, progress: Progress | None = None
) -> list[Found]:
    """Returns the tables that the files hold. They need not state their units, nor come from one model."""
    with _threads() as pool:
        tables, _ = _Reading(paths, units, decimal, progress, pool).tables()
    return [raw.found for raw in tables]


class _Reading:
    """One reading of a set of files. `progress` is called in the caller's own thread."""

    def __init__(
        self,
        paths: Iterable[Path | str],
        units: str | None,
        decimal: str | None,
        progress: Progress | None,
        pool: Executor,
    ) -> None:
        self._system = None if units is None else _given_units(units)
        self._mark = None if decimal is None else mark_called(decimal)
        self._progress, self._pool = progress, pool
        self.files = list({Path(path).resolve(): Path(path) for path in paths}.values())
        self._sizes = {file: _size(file) for file in self.files}
        self._done = dict.fromkeys(self.files, 0)
        self.size = sum(self._sizes.values())

    def model(self) -> Model:
        tables, cases = self.tables()
        _refuse_unknown_units(tables)
        return assemble(tables, cases)

    def tables(self) -> tuple[list[RawTable], dict[str, ExportRow]]:
        """Returns the tables of all the files, tidied, and the load cases that they define."""
        problems, begun, read = Problems(), {}, {}
        # The largest files are begun first and finished last, so that the others are read in the meantime.
        for path in sorted(self.files, key=self._sizes.__getitem__, reverse=True):
            with problems.caught():
                file = ExportFile(path, self._system, self._mark, partial(self._advance, path), self._pool)
                if file.is_begun:
                    begun[path] = file
                else:
                    read[path] = file.tables()
        for path in reversed(list(begun)):
            with problems.caught():
                read[path] = begun.pop(path).tables()
        problems.raise_any()
        tables = [raw for path in self.files for raw in read[path]]
        cases = defined_cases(tables)
        return [tidy(raw, cases) for raw in tables], cases

    def _advance(self, file: Path, fraction: float) -> None:
        self._done[file] = max(self._done[file], int(self._sizes[file] * fraction))  # some files are read twice
        if self._progress:
            self._progress(sum(self._done.values()), self.size)


@contextmanager
def _threads() -> Iterator[Executor]:
    """Gives a pool that starts a thread only when it is given work, and drops the work that a failure leaves."""
    pool = ThreadPoolExecutor(_THREADS)
    try:
        yield pool
    finally:
        pool.shutdown(cancel_futures=True)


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

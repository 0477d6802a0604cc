"""The impact on many designs. Their details wait on disk, so that memory holds only the ranking."""

import math
import pickle
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from itertools import chain
from pathlib import Path
from typing import IO

from periksa.audits.loading import read_uncombined
from periksa.common.diagnostics import InputError, Problems, error
from periksa.common.parallel import in_parallel
from periksa.design.design import Design
from periksa.diffs.impact import DesignImpact, FindingChange, Impact, compared
from periksa.diffs.sides import Side
from periksa.engine.evaluator import evaluating
from periksa.rulebook.book import Book

_SUFFIXES = (".yaml", ".yml", ".xlsx")
_WORTH_A_PROCESS = 4  # designs
_MOST_TOGETHER, _LEAST_JOBS = 25, 8
_MOST_STACKED_ROWS = 5000  # a larger design gains nothing from a stack, and would fill the memory


def design_files(paths: Iterable[Path]) -> list[Path]:
    files: list[Path] = []
    for path in paths:
        found = sorted(file for file in path.rglob("*") if _is_design(file, path)) if path.is_dir() else [path]
        if not found:
            raise error(f"there are no designs in {path}", help=f"a design's name ends in {', '.join(_SUFFIXES)}")
        files += found
    return list({file.resolve(): file for file in files}.values())


def _is_design(file: Path, folder: Path) -> bool:
    """Excel keeps a `~$` file beside each open workbook."""
    hidden = any(part.startswith((".", "~$")) for part in file.relative_to(folder).parts)
    return file.suffix.lower() in _SUFFIXES and not hidden and not file.is_dir()


def impacts(old: Side, new: Side, files: Sequence[Path]) -> Iterator[Impact]:
    count = math.ceil(len(files) / max(min(_MOST_TOGETHER, len(files) // _LEAST_JOBS), 1))
    jobs = [files[start::count] for start in range(count)]
    least_jobs = math.ceil(_WORTH_A_PROCESS / len(jobs[0])) if jobs else 1
    return chain.from_iterable(in_parallel(partial(impacts_together, old, new), jobs, least_jobs))


def impacts_together(old: Side, new: Side, files: Sequence[Path]) -> list[Impact]:
    """A rule takes little longer for dozens of small designs than for one, so those with the same books are stacked."""
    found: list[Impact] = []
    stacks: dict[tuple[Book, Book], list[tuple[Design, Design]]] = defaultdict(list)
    for path in files:
        try:
            before, after = _read(old, path), _read(new, path)
        except Exception as failure:
            found.append(_unread(path, failure))
            continue
        if sum(len(after.tables[kind]) for kind in after.book.kinds) > _MOST_STACKED_ROWS:
            found += _compared(old, new, [(before, after)])
        else:
            stacks[before.book, after.book].append((before, after))
    return found + [impact for stack in stacks.values() for impact in _compared(old, new, stack)]


def _read(side: Side, path: Path) -> Design:
    problems = Problems()
    with problems.caught(), evaluating():
        design = read_uncombined(path, [side.edition], side.rules, problems, side.book_for_design)
    problems.raise_any()
    return design


def _compared(old: Side, new: Side, stack: list[tuple[Design, Design]]) -> list[Impact]:
    before, after = zip(*stack, strict=True)
    try:
        with evaluating():
            return compared(before, after)
    except Exception as failure:
        if len(stack) == 1:
            return [_unread(after[0].files[0], failure)]
    return [impact for design in after for impact in impacts_together(old, new, design.files[:1])]


def _unread(path: Path, failure: Exception) -> Impact:
    """Even a fault of ours, in one design of hundreds, must not lose the others."""
    message = str(failure) if isinstance(failure, InputError) else f"error: Periksa failed on {path}: {failure!r}"
    return Impact(DesignImpact(path, Counter(), error=message), [], [path])


class Ranking:
    """The designs, worst hit first."""

    def __init__(self, found: Iterable[Impact], spool: IO[bytes]) -> None:
        self._spool = spool
        self._offsets: dict[Path, int] = {}
        standings, attached = [], set[Path]()
        for standing, shifts, files in found:
            self._offsets[standing.path] = spool.tell()
            pickle.dump(shifts, spool)
            standings.append(standing)
            attached.update(file.resolve() for file in files[1:])
        # A workbook of forces lies beside the design that reads it, and is not a broken design.
        kept = (each for each in standings if not (each.error and each.path.resolve() in attached))
        standings = sorted(kept, key=lambda standing: standing.rank)
        self.audited = [standing for standing in standings if not standing.error]
        self.unread = [standing for standing in standings if standing.error]
        self.attached = attached

    def shifts(self, standing: DesignImpact) -> list[FindingChange]:
        self._spool.seek(self._offsets[standing.path])
        shifts: list[FindingChange] = pickle.load(self._spool)
        return shifts

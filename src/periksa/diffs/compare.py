"""Compares two editions, and judges designs under both. The command and the public interface both start here."""

from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from periksa.common.files import Progress
from periksa.diffs.impact import Impact
from periksa.diffs.many_designs import DesignToRead, design_files, impacts
from periksa.diffs.ranking import Ranking
from periksa.diffs.rule_changes import Diff
from periksa.diffs.sides import Side, sides


class EditionComparison(NamedTuple):
    """What `compare` finds, in no language yet. `DiffView` words it."""

    old: Side
    new: Side
    diff: Diff
    ranking: Ranking
    files: list[Path]  # the designs, and the exports that they read


def compare(
    old: str,
    new: str,
    designs: Iterable[DesignToRead] = (),
    rules: Sequence[Path] = (),
    progress: Progress = lambda done, total: None,
    *,
    use_workers: bool = False,
) -> EditionComparison:
    """Returns what changes from `old` to `new`, and what that does to the designs, which may be files or folders.

    A design that cannot be audited stops nothing, and is listed in `ranking.unread`. Worker processes start only with
    `use_workers`, since they are unsafe in a program that has threads or, on Windows, no main guard.
    """
    files = design_files(designs)
    before, after = sides(old, new, rules)
    diff = Diff(before.book(), after.book())
    ranking = Ranking(_counted(impacts(before, after, files, use_workers), len(files), progress))
    return EditionComparison(before, after, diff, ranking, [*(file.path for file in files), *ranking.attached])


def _counted(found: Iterable[Impact], total: int, progress: Progress) -> Iterator[Impact]:
    for done, impact in enumerate(found, 1):
        progress(done, total)
        yield impact

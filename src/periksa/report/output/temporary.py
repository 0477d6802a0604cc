"""Makes temporary folders, and explains a failure to use temporary files, as on a full disk."""

import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from periksa.common.diagnostics import error
from periksa.common.files import cause_of
from periksa.common.places import Place


@contextmanager
def explaining_temporary_files() -> Iterator[None]:
    """Raises an InputError for an OSError of the block, which must touch no files but temporary ones."""
    try:
        yield
    except OSError as failure:
        folder = tempfile.tempdir  # Python sets it once it has found one that takes a file
        if folder is None:
            raise error("report.no_temporary_folder") from failure
        raise error("report.temporary_file", Place(folder), folder=folder, cause=cause_of(failure)) from failure


@contextmanager
def temporary_folder() -> Iterator[Path]:
    """Yields a folder that is deleted after the block."""
    # Windows cannot delete a file that a failed write left open, and that must not hide why the write failed.
    with (
        explaining_temporary_files(),
        tempfile.TemporaryDirectory(prefix="periksa-", ignore_cleanup_errors=True) as folder,
    ):
        yield Path(folder)

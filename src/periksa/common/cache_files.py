"""Writes, reads and removes the files of the user's cache folder, for any number of threads and processes.

The cache only saves time, so a folder that cannot be written is done without.
"""

import contextlib
import os
import pickle
import sys
import time
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

import platformdirs

_ABANDONED_AFTER = 3600  # seconds; no process takes this long to write a file


def cache_folder() -> Path:
    """Returns the folder that `PERIKSA_CACHE` names, or else Periksa's own in the user's cache."""
    return Path(os.environ.get("PERIKSA_CACHE") or platformdirs.user_cache_path("periksa", appauthor=False))


class CacheUnpickler(pickle.Unpickler):
    """Reads only classes whose code the key covers, so that no upgrade of a library can change what a file means."""

    packages: tuple[str, ...] = ("periksa",)

    def find_class(self, module: str, name: str) -> Any:
        package = module.partition(".")[0]
        if package not in self.packages and package not in sys.stdlib_module_names:
            raise pickle.UnpicklingError(module)
        return super().find_class(module, name)


def store(path: Path, pieces: Iterable[bytes | memoryview], is_current: Callable[[], bool] = lambda: True) -> None:
    """Writes a file whole or not at all, and keeps it only if it then `is_current`."""
    partial = path.with_suffix(f".{os.urandom(8).hex()}.partial")
    try:
        path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        with partial.open("xb") as file:
            file.writelines(pieces)
        if is_current():
            partial.replace(path)
    except OSError:
        pass  # the next run will only be slower
    finally:
        _remove(partial)


def mark_used(path: Path) -> None:
    """Puts a file last among those to remove."""
    with contextlib.suppress(OSError):  # a folder that is read-only still serves its files
        os.utime(path)


def prune(suffix: str, most_files: int, most_bytes: float = float("inf")) -> None:
    """Removes the files of this suffix that are longest unused, and what a killed process left half written."""
    size = 0
    for count, (path, status) in enumerate(_newest_first(suffix), 1):
        size += status.st_size
        if count > most_files or size > most_bytes:
            _remove(path)
    for path, status in _newest_first(".partial"):
        if status.st_mtime < time.time() - _ABANDONED_AFTER:
            _remove(path)


def _newest_first(suffix: str) -> list[tuple[Path, os.stat_result]]:
    found = []
    with contextlib.suppress(OSError):  # there is no such folder
        for path in cache_folder().glob(f"*{suffix}"):
            with contextlib.suppress(OSError):  # another process has just removed it
                found.append((path, path.stat()))
    return sorted(found, key=lambda each: -each[1].st_mtime)


def _remove(path: Path) -> None:
    with contextlib.suppress(OSError):  # it is gone already, or the next pruning will try again
        path.unlink()

"""Keeps large models in the user's cache folder, by the content of their files.

A file holds a pickle of the model without its arrays, then each array as it lies in memory, and then a checksum.
"""

import hashlib
import io
import os
import pickle
import sys
import zlib
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Executor
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import BinaryIO

import numpy as np

from periksa.analysis.model import Model
from periksa.common.cache_files import CacheUnpickler, cache_folder, mark_used, prune, store
from periksa.common.shipped import PACKAGE, shipped

LEAST_BYTES = 500_000  # of exports; fewer are read in little more time than it takes to store them
MOST_MODELS, MOST_BYTES = 50, 1_000_000_000  # in the cache
SUFFIX = ".model"
_READ_BY = ("analysis", "common")
_LIBRARIES = ("numpy", "python_calamine", "pyarrow", "fastexcel")
_NUMBER_BYTES = 8


def is_worth_keeping(files: Sequence[Path]) -> bool:
    """Tells whether these are all plain files, and large enough to gain from the cache but not too large for it."""
    try:
        return all(map(Path.is_file, files)) and LEAST_BYTES <= sum(map(os.path.getsize, files)) <= 2 * MOST_BYTES
    except OSError:
        return False


def cached_model(files: Sequence[Path], settings: object, read: Callable[[], Model], pool: Executor) -> Model:
    """Returns the model that `read` makes of these files, or made of the same bytes with the same `settings`."""
    try:
        stamps = _stamps(files)
        contents = list(pool.map(_content_hash, files))
    except OSError:
        return read()  # which will say why
    # The model's places hold the names of its files as they were given.
    parts = _installation(), [str(file) for file in files], contents, settings
    key = hashlib.sha256(ascii(parts).encode()).hexdigest()[:32]
    if model := _load(key):
        return model
    model = read()
    hashed_again = pool.map(_content_hash, files)
    pieces = _pieces(key, model)
    if sum(map(len, pieces)) <= MOST_BYTES:
        # A file saved meanwhile may give a model of other bytes than the key's. Its times tell of one put back since.
        store(_path(key), pieces, is_current=lambda: list(hashed_again) == contents and _stamps(files) == stamps)
        prune(SUFFIX, MOST_MODELS, MOST_BYTES)
    return model


class _ModelUnpickler(CacheUnpickler):
    packages = ("periksa", "numpy")


def _path(key: str) -> Path:
    return cache_folder() / f"{key}{SUFFIX}"


def _stamps(files: Sequence[Path]) -> list[tuple[int, ...]]:
    return [(each.st_size, each.st_mtime_ns, each.st_ctime_ns, each.st_ino) for each in map(os.stat, files)]


def _content_hash(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


@cache
def _installation() -> str:
    """Returns a hash of all that reads a model, which is taken not to change while it runs."""
    own = [path for package in _READ_BY for path in (PACKAGE / package).rglob("*.py")]
    own += (shipped("rules") / "exports").glob("*.toml")
    # To ask a library for its version would take longer than to load a model.
    libraries = [Path(spec.origin) for spec in map(find_spec, _LIBRARIES) if spec and spec.origin]
    parts = sys.version, [_content_hash(path) for path in sorted(own)], _stamps(libraries)
    return hashlib.sha256(ascii(parts).encode()).hexdigest()


def _pieces(key: str, model: Model) -> list[bytes | memoryview]:
    """Returns a file's content: the number of parts, each part after its size, and the checksum."""
    arrays: list[pickle.PickleBuffer] = []
    parts = [memoryview(pickle.dumps(model, 5, buffer_callback=arrays.append)), *(array.raw() for array in arrays)]
    pieces: list[bytes | memoryview] = [_as_bytes(len(parts))]
    for part in parts:
        pieces += _as_bytes(len(part)), part
    return [*pieces, _as_bytes(_checksum(key, parts))]


def _load(key: str) -> Model | None:
    try:
        with _path(key).open("rb") as file:
            parts = list(_parts(file))
            if file.read() != _as_bytes(_checksum(key, parts)):
                return None
        model = _ModelUnpickler(io.BytesIO(parts[0]), buffers=parts[1:]).load()
    except Exception:  # whatever is wrong with a cached model, reading its files again mends it
        return None
    mark_used(_path(key))
    return model if isinstance(model, Model) else None


def _parts(file: BinaryIO) -> Iterator[memoryview]:
    """Yields each part in memory of its own, so that an array that is no longer needed can be freed."""
    for _ in range(_next_number(file)):
        yield np.fromfile(file, np.uint8, _next_number(file)).data


def _next_number(file: BinaryIO) -> int:
    written = file.read(_NUMBER_BYTES)
    number = int.from_bytes(written)
    if len(written) < _NUMBER_BYTES or number > MOST_BYTES:
        raise EOFError
    return number


def _as_bytes(number: int) -> bytes:
    return number.to_bytes(_NUMBER_BYTES)


def _checksum(key: str, parts: Sequence[memoryview]) -> int:
    """Returns a checksum of the key as well as the content, so that a file under the wrong name fails too."""
    checksum = zlib.crc32(ascii([key, *map(len, parts)]).encode())
    for part in parts:
        checksum = zlib.crc32(part, checksum)
    return checksum

"""The one place where bytes on disk become text."""

import codecs
import io
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from periksa.common.diagnostics import Source, error

Progress = Callable[[int, int], None]  # is told how much is done, and how much there is in all

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CHUNK = 1 << 20


def read_source(path: Path, most_bytes: int) -> Source:
    with open_binary(path, most_bytes) as file:
        text = _decoded(file.read(most_bytes))
    if text is None or "\0" in text:
        raise error(f"{path} is not a text file", help="save it as plain text, in UTF-8")
    return Source(str(path), text.replace("\r\n", "\n").replace("\r", "\n"))


@contextmanager
def open_binary(path: Path, most_bytes: int) -> Iterator[BinaryIO]:
    """A read may fail too, as where Windows has locked part of a file."""
    try:
        if not path.is_file():
            raise error(f"{path} is not a file" if path.exists() else f"{path} does not exist", help="check the path")
        if path.stat().st_size > most_bytes:
            raise error(f"{path} is larger than the limit of {most_bytes // 1_000_000} MB", help="split it in parts")
        with path.open("rb") as file:
            yield file
    except OSError as failure:
        raise error(f"{path} cannot be read: {failure.strerror}", help="close any program that holds it") from None


def read_chunks(path: Path, most_bytes: int) -> Iterator[tuple[str, float]]:
    """A large text file in pieces of whole lines, each with the fraction of the file read so far."""
    with open_binary(path, most_bytes) as file:
        size = path.stat().st_size
        encoding = next((name for name in _encodings(file.read(4)) if _decodes(file, name)), None)
        if not encoding:
            raise error(f"{path} is not a text file, or is cut short", help="save it as plain text, in UTF-8")
        file.seek(0)
        with io.TextIOWrapper(file, encoding) as text:
            while chunk := text.read(_CHUNK):
                if len(rest := text.readline(_CHUNK)) == _CHUNK:
                    raise error(f"{path} has a line of over a million characters", help="check that it is a table")
                yield chunk + rest, file.tell() / size


def _decodes(file: BinaryIO, encoding: str) -> bool:
    file.seek(0)
    decoder = codecs.getincrementaldecoder(encoding)()
    try:
        while block := file.read(_CHUNK):
            if "\0" in decoder.decode(block):
                return False
        decoder.decode(b"", final=True)
    except UnicodeDecodeError:
        return False
    return True


def _encodings(content: bytes) -> list[str]:
    encodings = [name for mark, name in _MARKS if content.startswith(mark)][:1]
    if not encodings and b"\0" in content[:2]:
        encodings = ["utf-16-be" if content[0] == 0 else "utf-16-le"]
    # Indonesian Windows saves "ANSI" text in code page 1252.
    return encodings or ["utf-8", "cp1252"]


def _decoded(content: bytes) -> str | None:
    for encoding in _encodings(content):
        try:
            return content.decode(encoding)
        except UnicodeDecodeError:
            continue
    return None

"""Delivers a result to the terminal or a file. A file is replaced whole, or left as it was."""

import contextlib
import os
import shutil
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path

from periksa.cli.terminal import show_all
from periksa.common.diagnostics import error

Content = str | bytes | Iterator[str]
_SUFFIXES = {".json": "json", ".md": "md", ".html": "html", ".htm": "html", ".pdf": "pdf", ".xlsx": "xlsx"}


def format_for(asked: str | None, output: Path | None) -> str:
    return asked or _SUFFIXES.get(output.suffix.lower() if output else "", "text")


def deliver(content: Content, output: Path | None, inputs: Iterable[Path] = ()) -> None:
    if output:
        refuse_to_replace(output, inputs)
        if output.is_file():
            from periksa.checklists.read_answers import protect_answers

            protect_answers(output)
        write_whole(output, content)
    elif isinstance(content, bytes):
        raise error("this format cannot be shown in a terminal", help="add -o FILE")
    else:
        show_all([content] if isinstance(content, str) else content)


def refuse_to_replace(output: Path | None, inputs: Iterable[Path]) -> None:
    if output and output.exists() and any(output.samefile(path) for path in inputs):
        raise error(f"{output} is one of the files that were read", help="give -o another name")


def write_whole(path: Path, content: Content) -> None:
    partial = path.parent / f".{path.name}.{os.getpid()}.partial"
    try:
        if path.exists() and not path.is_file():
            _write(path, content)  # a device or a pipe must be written to, never replaced
            return
        if path.exists():
            path.open("r+b").close()  # refuses a file that is read-only, or locked by Excel
        _write(partial, content)
        partial.replace(path.resolve())
    except OSError as failure:
        locked = isinstance(failure, PermissionError)
        help = "close it if it is open in Excel or a viewer, or choose another name" if locked else "check the path"
        raise error(f"{path} cannot be written: {failure.strerror}", help=help) from None
    finally:
        with contextlib.suppress(OSError):
            partial.unlink()


def _write(path: Path, content: Content) -> None:
    pieces: Iterable[str | bytes] = [content] if isinstance(content, str | bytes) else content
    with path.open("wb") as file:
        file.writelines(piece.encode(errors="replace") if isinstance(piece, str) else piece for piece in pieces)


def write_folder(folder: Path, files: Mapping[Path, str]) -> None:
    """Makes a folder with all of these files, or with none."""
    partial = folder.resolve().parent / f".{folder.resolve().name}.{os.getpid()}.partial"
    try:
        if folder.exists() and (not folder.is_dir() or any(folder.iterdir())):
            raise error(f"{folder} exists already", help="give -o a folder that is new or empty")
        for path, text in files.items():
            (partial / path).parent.mkdir(parents=True, exist_ok=True)
            (partial / path).write_bytes(text.encode())
        shutil.copytree(partial, folder, dirs_exist_ok=True) if folder.exists() else partial.rename(folder)
    except OSError as failure:
        raise error(f"{folder} cannot be written: {failure.strerror}", help="check the path") from None
    finally:
        shutil.rmtree(partial, ignore_errors=True)

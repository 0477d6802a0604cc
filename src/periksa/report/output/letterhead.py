"""Reads an office's own folder: its letterhead, and the templates that take the place of ours."""

import base64
from pathlib import Path
from typing import NamedTuple

from periksa.common.files import cause_of, file_error
from periksa.common.shipped import shipped


class _ImageType(NamedTuple):
    media_type: str
    signature: bytes  # what such a file holds near its start


_TEXT = "letterhead.txt"
_IMAGES = {
    "letterhead.png": _ImageType("image/png", b"\x89PNG"),
    "letterhead.jpg": _ImageType("image/jpeg", b"\xff\xd8"),
    "letterhead.jpeg": _ImageType("image/jpeg", b"\xff\xd8"),
    "letterhead.svg": _ImageType("image/svg+xml", b"<svg"),
}


class Letterhead(NamedTuple):
    """The text and the picture that head an office's documents."""

    lines: tuple[str, ...] = ()  # the office's name, then its address
    image_name: str = ""
    image: bytes = b""

    @property
    def image_url(self) -> str:
        return f"data:{_IMAGES[self.image_name].media_type};base64,{base64.b64encode(self.image).decode()}"


def letterhead(folder: Path | None) -> Letterhead:
    """Reads the letterhead in an office's folder.

    A folder that would change nothing is refused, since a misnamed file would otherwise pass unnoticed.
    """
    if folder is None:
        return Letterhead()
    try:
        return _letterhead_in(folder)
    except OSError as failure:
        raise file_error("file.unreadable", folder, cause=cause_of(failure)) from None


def _letterhead_in(folder: Path) -> Letterhead:
    if not folder.is_dir():
        raise file_error("template.not_a_folder", folder)
    ours = [path.relative_to(shipped("reports")) for path in shipped("reports").glob("*/*") if path.suffix != ".toml"]
    if not any((folder / name).is_file() for name in (_TEXT, *_IMAGES, *map(str, ours))):
        raise file_error("template.empty_folder", folder)
    image_name = next((name for name in _IMAGES if (folder / name).is_file()), "")
    image = _read(folder / image_name) if image_name else b""
    if image_name and _IMAGES[image_name].signature not in image[:4096]:
        raise file_error("template.wrong_picture", folder / image_name)
    text = read_text(folder / _TEXT) if (folder / _TEXT).is_file() else ""
    return Letterhead(tuple(line.strip() for line in text.splitlines() if line.strip()), image_name, image)


def read_text(path: Path) -> str:
    """Reads one of an office's text files, which must be in UTF-8."""
    try:
        return _read(path).decode("utf-8-sig").replace("\r\n", "\n")
    except UnicodeDecodeError:
        raise file_error("template.not_utf8", path) from None


def _read(path: Path) -> bytes:
    try:
        return path.read_bytes()
    except OSError as failure:
        raise file_error("file.unreadable", path, cause=cause_of(failure)) from None

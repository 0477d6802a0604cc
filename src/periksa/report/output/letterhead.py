"""An office's own folder: its letterhead, and the templates that take the place of ours."""

import base64
from pathlib import Path
from typing import NamedTuple

from periksa.common.diagnostics import error
from periksa.common.shipped import shipped

_TEXT = "letterhead.txt"
_IMAGES = {
    "letterhead.png": ("image/png", b"\x89PNG"),
    "letterhead.jpg": ("image/jpeg", b"\xff\xd8"),
    "letterhead.jpeg": ("image/jpeg", b"\xff\xd8"),
    "letterhead.svg": ("image/svg+xml", b"<svg"),
}


class Letterhead(NamedTuple):
    lines: tuple[str, ...] = ()  # the office's name, then its address
    image_name: str = ""
    image: bytes = b""

    @property
    def image_url(self) -> str:
        return f"data:{_IMAGES[self.image_name][0]};base64,{base64.b64encode(self.image).decode()}"


def letterhead(folder: Path | None) -> Letterhead:
    """Refuses a folder that would change nothing, since a misnamed file would otherwise pass unnoticed."""
    if folder is None:
        return Letterhead()
    if not folder.is_dir():
        raise error(f"{folder} is not a folder", help="give --templates the folder of your letterhead and templates")
    ours = [path.relative_to(shipped("reports")) for path in shipped("reports").glob("*/*") if path.suffix != ".toml"]
    if not any((folder / name).is_file() for name in (_TEXT, *_IMAGES, *map(str, ours))):
        help = f"add {_TEXT}, letterhead.png, or a template under the name of ours, such as html/report.html"
        raise error(f"{folder} holds no letterhead and no template", help=help)
    name = next((name for name in _IMAGES if (folder / name).is_file()), "")
    image = _read(folder / name) if name else b""
    if name and _IMAGES[name][1] not in image[:4096]:
        raise error(f"{folder / name} is not the kind of picture that its name says", help="save it again as a PNG")
    text = read_text(folder / _TEXT) if (folder / _TEXT).is_file() else ""
    return Letterhead(tuple(line.strip() for line in text.splitlines() if line.strip()), name, image)


def read_text(path: Path) -> str:
    try:
        return _read(path).decode("utf-8-sig").replace("\r\n", "\n")
    except UnicodeDecodeError:
        raise error(f"{path} is not UTF-8 text", help="save it again with the encoding UTF-8") from None


def _read(path: Path) -> bytes:
    try:
        return path.read_bytes()
    except OSError as failure:
        raise error(f"{path} cannot be read: {failure.strerror}", help="check that you may open it") from None

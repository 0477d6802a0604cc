"""Turns the fixed heights of a workbook's rows into hints.

LibreOffice needs a row's height, and Excel must stay free to fit a row that is edited. The file format says both by a
height without `customHeight`, which XlsxWriter has no way to write. So that mark is taken out of the finished file.
"""

import io
import re
import zipfile
from collections.abc import Collection, Iterator
from typing import IO

_FIXED = re.compile(rb'(<row [^>]*) customHeight="1"')
CHUNK = 1 << 20


def with_heights_as_hints(workbook: bytes, sheets: Collection[int]) -> bytes:
    """Returns the workbook with rows that Excel may refit on these sheets, which count from 1."""
    parts = {f"xl/worksheets/sheet{number}.xml" for number in sheets}
    content = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(workbook)) as source, zipfile.ZipFile(content, "w") as target:
        for part in source.infolist():
            with source.open(part) as old, target.open(_like(part), "w") as new:
                for chunk in _whole_tags(old):
                    new.write(_FIXED.sub(rb"\1", chunk) if part.filename in parts else chunk)
    return content.getvalue()


def _like(part: zipfile.ZipInfo) -> zipfile.ZipInfo:
    """Returns a new entry with the same name and date, so that the same input still gives the same bytes."""
    entry = zipfile.ZipInfo(part.filename, part.date_time)
    entry.compress_type = part.compress_type
    return entry


def _whole_tags(xml: IO[bytes]) -> Iterator[bytes]:
    """Yields a part, which may be hundreds of megabytes, in chunks that split no tag."""
    rest = b""
    while chunk := xml.read(CHUNK):
        whole, opening, tail = (rest + chunk).rpartition(b"<")
        rest = opening + tail
        yield whole
    yield rest

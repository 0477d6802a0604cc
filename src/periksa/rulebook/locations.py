"""Finds the folders and files of editions."""

from pathlib import Path
from typing import NamedTuple

from periksa.common.places import Span
from periksa.common.shipped import shipped

__all__ = ["EDITION_FILE", "VOCABULARY", "Wanted", "edition_folders", "rule_files", "shipped"]

EDITION_FILE = "edition.pasal"
VOCABULARY = "vocabulary"


class Wanted(NamedTuple):
    """The name of an edition, and where it was asked for."""

    name: str
    span: Span | None = None


def edition_folders(root: Path) -> list[Path]:
    if (root / EDITION_FILE).is_file():
        return [root]
    return sorted(path.parent for path in root.glob(f"*/{EDITION_FILE}"))


def rule_files(folder: Path) -> list[Path]:
    return sorted(folder.rglob("*.pasal"))

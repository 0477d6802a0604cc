"""Where the rules and templates are, in an installed wheel and in a checkout."""

from functools import cache
from pathlib import Path
from typing import NamedTuple

from periksa.common.diagnostics import Span

EDITION_FILE = "edition.pasal"
VOCABULARY = "vocabulary"
PACKAGE = Path(__file__).resolve().parent.parent


class Wanted(NamedTuple):
    """The name of an edition, and where it was asked for."""

    name: str
    span: Span | None = None


@cache
def shipped(folder: str) -> Path:
    installed = PACKAGE / "_data" / folder
    return installed if installed.is_dir() else PACKAGE.parent.parent / folder


def edition_folders(root: Path) -> list[Path]:
    if (root / EDITION_FILE).is_file():
        return [root]
    return sorted(path.parent for path in root.glob(f"*/{EDITION_FILE}"))


def rule_files(folder: Path) -> list[Path]:
    return sorted(folder.rglob("*.pasal"))

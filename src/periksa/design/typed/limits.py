"""Reads `rules/as-typed.toml`, which says when a value that can be read in two ways is a doubt."""

import tomllib
from functools import cache
from typing import Any

from periksa.common.shipped import shipped


@cache
def limits_text() -> str:
    """Returns the file as it is written."""
    return (shipped("rules") / "as-typed.toml").read_text(encoding="utf-8")


@cache
def limits(table: str) -> dict[str, Any]:
    """Returns one table of the file."""
    found: dict[str, Any] = tomllib.loads(limits_text())[table]
    return found

"""Runs `periksa inspect`."""

import json
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from periksa.cli.options import Decimal, Lang, Units
from periksa.cli.terminal import show


class Format(StrEnum):
    text = "text"
    json = "json"


def inspect(
    exports: Annotated[list[Path], typer.Argument(metavar="EXPORT...", help="help.option.exports")],
    format: Annotated[
        Format, typer.Option(case_sensitive=False, metavar="text|json", help="help.option.tables_format")
    ] = Format.text,
    units: Units = None,
    decimal: Decimal = None,
    lang: Lang = "en",
) -> None:
    """Shows what is read from analysis exports, and what is not."""
    from periksa.analysis import survey_exports
    from periksa.analysis.inspection import as_data, as_text

    tables = survey_exports(exports, units, decimal)
    show(json.dumps(as_data(tables, lang), indent=2) if format == Format.json else as_text(tables, lang))

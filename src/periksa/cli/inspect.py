"""`periksa inspect`: what was read from analysis exports."""

import json
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from periksa.cli.options import Decimal, Units


class Format(StrEnum):
    text = "text"
    json = "json"


def inspect(
    exports: Annotated[
        list[Path], typer.Argument(metavar="EXPORT...", help="Workbooks, CSV, text or model files.", show_default=False)
    ],
    format: Annotated[Format, typer.Option(case_sensitive=False, help="How to show the tables.")] = Format.text,
    units: Units = None,
    decimal: Decimal = None,
) -> None:
    """Show what is read from ETABS and SAP2000 exports, and what is not."""
    from periksa.analysis import survey_exports
    from periksa.analysis.inspection import as_data, as_text

    tables = survey_exports(exports, units, decimal)
    typer.echo(json.dumps(as_data(tables), indent=2) if format == Format.json else as_text(tables))

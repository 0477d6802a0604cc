"""`periksa init`: a design to fill in, or the schema of one."""

import json
import os
from functools import partial
from pathlib import Path
from typing import Annotated, Any

import typer
from typer import Option

from periksa.cli.options import Decimal, Lang, RuleFolders, Standards, Units
from periksa.cli.output import deliver
from periksa.cli.progress import status_line
from periksa.common.diagnostics import error
from periksa.common.places import printable

_SUFFIXES = (".xlsx", ".yaml", ".yml", ".json")


def init(
    output: Annotated[Path, Option("--output", "-o", metavar="FILE", help="help.option.new_design")],
    exports: Annotated[list[Path] | None, Option("--from", metavar="EXPORT", help="help.option.from_export")] = None,
    standards: Standards = None,
    rules: RuleFolders = None,
    lang: Lang = "en",
    units: Units = None,
    decimal: Decimal = None,
    force: Annotated[bool, Option("--force", help="help.option.force")] = False,
) -> None:
    """Writes a design to fill in, or the schema of one."""
    from periksa.design.starters.json_schema import design_schema
    from periksa.design.starters.starter import new_design, yaml_starter
    from periksa.design.workbook.writing import write_workbook
    from periksa.report.i18n import language
    from periksa.rulebook.loading import load_book
    from periksa.rulebook.locations import Wanted

    lang, suffix = language(lang).code, output.suffix.lower()
    if suffix not in _SUFFIXES:
        raise error(f"the name {output} does not say what to write", help="end it with .xlsx, .yaml or .json")
    if os.path.lexists(output) and not force:
        raise error(f"{output} already exists", help="give -o another name, or add --force to replace it")
    if suffix == ".json" and exports:
        raise error("a schema is the same for every model", help="leave out --from, or write .xlsx or .yaml")
    if units and not exports:
        raise error("--units is for the tables of an export", help="add --from EXPORT")

    book = load_book([Wanted(name) for name in standards or ()], (), rules or ())
    given: dict[str, Any] = {"decimal": decimal.value} if decimal else {}
    doubts: list[str] = []
    if exports:
        from periksa.analysis import read_exports
        from periksa.analysis.attach.case_mapping import cases_to_map, still_to_map
        from periksa.analysis.attach.settings import seen_from
        from periksa.analysis.attach.starter_types import schedule_of

        with status_line() as status:
            model = read_exports(exports, units, decimal, partial(status.show, "Reading exports"))
        types, notes = schedule_of(model, book)
        doubts = [each.worded(lang) for each in notes]
        if not types:
            help = "add --from with the model (.e2k, .s2k) or its section assignments, or write types with `labels`"
            raise error("; ".join(["the exports name no concrete section that is in use", *doubts]), help=help)
        files = list(dict.fromkeys(seen_from(output, export) for export in exports))
        cases = cases_to_map(model, book.kinds.cases)
        if unmapped := [name for name, load in cases.items() if not load]:
            doubts.append(still_to_map(unmapped, book.kinds.cases).worded(lang))
        settings = {"files": files, "units": units, "cases": cases}
        given |= {"analysis": {key: value for key, value in settings.items() if value}} | types

    content: str | bytes
    if suffix == ".json":
        content = json.dumps(design_schema(book, lang), indent=1, ensure_ascii=False) + "\n"
    else:
        content = (write_workbook if suffix == ".xlsx" else yaml_starter)(new_design(book, given), book, lang)
    deliver(content, output, exports or ())
    for doubt in doubts:
        typer.echo(f"note: {printable(doubt)}", err=True)
    typer.echo(f"Wrote {output}." + ("" if suffix == ".json" else f' Fill it in, then run: periksa check "{output}"'))

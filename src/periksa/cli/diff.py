"""Runs `periksa diff`."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Context, Exit, Option

import periksa
from periksa.cli.faults import BAD_INPUT, wants_traceback
from periksa.cli.options import Lang, Output, RuleFolders
from periksa.cli.output import checked_format, deliver, width_for
from periksa.cli.progress import status_line
from periksa.cli.terminal import show_aside
from periksa.common.writing import refuse_to_replace

_FORMATS = ("text", "json", "md", "html")


def diff(
    context: Context,
    old: Annotated[str, Argument(metavar="OLD", help="help.option.old")],
    new: Annotated[str, Argument(metavar="NEW", help="help.option.new")],
    designs: Annotated[list[Path] | None, Argument(metavar="[DESIGN]...", help="help.option.designs")] = None,
    rules: RuleFolders = None,
    lang: Lang = "en",
    format: Annotated[str | None, Option("--format", metavar="|".join(_FORMATS), help="help.option.format")] = None,
    output: Output = None,
) -> None:
    """Shows what changes between two editions, and what that does to designs."""
    from periksa.report.options import Options

    refuse_to_replace(output, designs or ())
    format = checked_format(format, output, _FORMATS)
    options = Options(lang, width=width_for(output))
    periksa.Diff._check(format, options)
    with status_line(lang) as status:
        found = periksa.diff(
            old, new, designs or (), rules=rules or (), parallel=True, progress=status.stage("progress.designs")
        )
    deliver(found._pieces(format, options), output, found._comparison.files)
    ranking = found._comparison.ranking
    is_on_screen = format == "text" and not output  # then the report itself has shown the errors
    for design in (*ranking.audited, *ranking.unread):
        if design.traceback and wants_traceback(context):
            show_aside(design.traceback)
        if design.diagnostics and not (is_on_screen and design.is_unread):
            show_aside(f"{design.printed(lang)}\n")
    raise Exit(BAD_INPUT if found.errors else 0)

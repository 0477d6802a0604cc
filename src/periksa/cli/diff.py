"""`periksa diff`."""

import sys
from functools import partial
from pathlib import Path
from typing import Annotated

from typer import Argument, Exit, Option

from periksa.cli.options import Lang, Output, RuleFolders
from periksa.cli.output import deliver, format_for
from periksa.cli.progress import status_line
from periksa.cli.terminal import terminal_width


def diff(
    old: Annotated[str, Argument(metavar="OLD", help="help.option.old")],
    new: Annotated[str, Argument(metavar="NEW", help="help.option.new")],
    designs: Annotated[list[Path] | None, Argument(metavar="[DESIGN]...", help="help.option.designs")] = None,
    rules: RuleFolders = None,
    lang: Lang = "en",
    format: Annotated[str | None, Option("--format", metavar="text|json|md|html", help="help.option.format")] = None,
    output: Output = None,
) -> None:
    """Shows what changes between two editions, and what that does to designs."""
    from periksa.diffs.compare import compare
    from periksa.diffs.view import DiffView
    from periksa.diffs.writers import check_format, write_diff
    from periksa.report.i18n import language
    from periksa.report.options import Options

    say, format = language(lang), format_for(format, output)
    check_format(format)
    with status_line() as status:
        comparison = compare(old, new, designs or (), rules or (), partial(status.show, "Designs"), use_workers=True)
    report = write_diff(DiffView(comparison, say), format, Options.width if output else terminal_width())
    deliver(report, output, (file for file in comparison.files if file.exists()))
    ranking = comparison.ranking
    is_on_screen = format == "text" and not output  # then the report itself has shown the errors
    for design in ranking.audited if is_on_screen else (*ranking.audited, *ranking.unread):
        if design.diagnostics:
            print(design.printed(lang), end="\n\n", file=sys.stderr)
    raise Exit(2 if ranking.unread else 0)

"""`periksa diff`."""

import sys
from pathlib import Path
from typing import Annotated

from typer import Argument, Exit, Option

from periksa.cli.options import Lang, Output, RuleFolders
from periksa.cli.output import deliver, format_for
from periksa.cli.progress import with_progress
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
    from tempfile import TemporaryFile

    from periksa.diffs.many_designs import Ranking, design_files, impacts
    from periksa.diffs.rule_changes import Diff
    from periksa.diffs.sides import sides
    from periksa.diffs.view import DiffView
    from periksa.diffs.writers import check_format, write_diff
    from periksa.report.i18n import language
    from periksa.report.options import Options

    say, format = language(lang), format_for(format, output)
    check_format(format)
    files = design_files(designs or ())
    before, after = sides(old, new, rules or ())
    changes = Diff(before.book(), after.book())
    with TemporaryFile() as spool:
        ranking = Ranking(with_progress(impacts(before, after, files), len(files), "Designs"), spool)
        comparison = DiffView(before, after, changes, ranking, say)
        report = write_diff(comparison, format, say, Options.width if output else terminal_width())
        deliver(report, output, (file for file in (*files, *ranking.attached) if file.exists()))
    for standing in ranking.unread if output or format != "text" else ():
        print(standing.error, end="\n\n", file=sys.stderr)
    raise Exit(2 if ranking.unread else 0)

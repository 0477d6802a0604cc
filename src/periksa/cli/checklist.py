"""`periksa checklist`."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from periksa.cli.options import Lang, Output, RuleFolders, Standards, Templates
from periksa.cli.output import deliver, format_for
from periksa.cli.terminal import terminal_width
from periksa.common.diagnostics import error


def checklist(
    design_file: Annotated[Path | None, Argument(metavar="[DESIGN]", help="help.option.checklist_design")] = None,
    standards: Standards = None,
    rules: RuleFolders = None,
    system: Annotated[str | None, Option("--system", metavar="SYSTEM", help="help.option.system")] = None,
    elements: Annotated[
        list[str] | None,
        Option("--element", metavar="NAME", help="help.option.checklist_element"),
    ] = None,
    answers: Annotated[Path | None, Option("--answers", metavar="FILE", help="help.option.earlier_answers")] = None,
    lang: Lang = "en",
    format: Annotated[
        str | None, Option("--format", metavar="xlsx|pdf|html|md|text", help="help.option.format")
    ] = None,
    templates: Templates = None,
    output: Output = None,
) -> None:
    """Makes the checklist for a review."""
    from periksa.audits.loading import load_design
    from periksa.checklists.build import blank, filled
    from periksa.checklists.formats import check_format, write_checklist
    from periksa.checklists.read_answers import read_answers
    from periksa.report.i18n import language
    from periksa.report.options import Options
    from periksa.rulebook.loading import load_book
    from periksa.rulebook.locations import Wanted

    say, format = language(lang), format_for(format, output)
    check_format(format)
    if design_file and system:
        raise error("--system is for a blank list, and a design has its own", help="set `system` in the design")
    earlier, read = (read_answers(answers), [answers]) if answers else ([], [])
    if design_file:
        design = load_design(design_file, standards or (), rules or ())
        made, read = filled(design, elements or (), earlier, say), [*design.files, *read]
    else:
        book = load_book([Wanted(name) for name in standards or ()], (), rules or ())
        made = blank(book, system, elements or (), earlier, say)
    options = Options(lang, None, Options.width if output else terminal_width(), templates)
    deliver(write_checklist(made, format, options), output, read)

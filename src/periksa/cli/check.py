"""`periksa check`."""

from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Annotated

from typer import Exit, Option

from periksa.cli.options import Clauses, DesignFile, Lang, Output, RuleFolders, Standards, Strict, Templates
from periksa.cli.output import deliver, format_for
from periksa.cli.progress import status_line
from periksa.cli.terminal import terminal_width


def check(
    design_file: DesignFile,
    standards: Standards = None,
    rules: RuleFolders = None,
    clauses: Clauses = None,
    elements: Annotated[list[str] | None, Option("--element", metavar="NAME", help="help.option.element")] = None,
    strict: Strict = False,
    answers: Annotated[Path | None, Option("--answers", metavar="FILE", help="help.option.answers")] = None,
    lang: Lang = "en",
    format: Annotated[
        str | None, Option("--format", metavar="text|json|md|html|pdf|xlsx", help="help.option.format")
    ] = None,
    trace: Annotated[str | None, Option("--trace", metavar="none|worst|failures|all", help="help.option.trace")] = None,
    suggest: Annotated[bool, Option("--suggest", help="help.option.suggest")] = False,
    templates: Templates = None,
    output: Output = None,
) -> None:
    """Audits a design."""
    from periksa.audits.audit import Audit
    from periksa.audits.loading import load_design
    from periksa.audits.selection import Selection
    from periksa.checklists.read_answers import read_answers
    from periksa.report.options import Options
    from periksa.report.writers.formats import render

    options = Options(lang, trace, Options.width if output else terminal_width(), templates)
    given, read = (read_answers(answers), [answers]) if answers else ([], [])
    with status_line() as status:
        design = load_design(
            design_file, standards or (), rules or (), progress=partial(status.show, "Reading exports")
        )
        selection = Selection(clauses or (), elements or ())
        audit = Audit(design, selection, strict, partial(status.show, "Checking rules"), given)
        if suggest:
            from periksa.report.i18n import language
            from periksa.suggestions import fix_design
            from periksa.suggestions.view import SuggestionView

            found = fix_design.suggest(audit, partial(status.show, "Searching"))
            options = replace(options, suggestion=SuggestionView(found, language(lang)))
        status.show("Writing the report")
        report = render(audit, format_for(format, output), options)
    deliver(report, output, [*design.files, *read])
    raise Exit(audit.exit_code)

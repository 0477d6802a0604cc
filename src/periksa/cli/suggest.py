"""`periksa suggest`: the lightest change that passes."""

from functools import partial
from pathlib import Path
from typing import Annotated

from typer import Exit, Option

from periksa.cli.options import DesignFile, Lang, RuleFolders, Standards
from periksa.cli.output import deliver, refuse_to_replace
from periksa.cli.progress import status_line
from periksa.cli.terminal import terminal_width
from periksa.common.diagnostics import error
from periksa.common.messages import quoted


def suggest(
    design_file: DesignFile,
    standards: Standards = None,
    rules: RuleFolders = None,
    lang: Lang = "en",
    format: Annotated[str, Option("--format", metavar="text|json", help="help.option.changes_format")] = "text",
    output: Annotated[Path | None, Option("--output", "-o", metavar="FILE", help="help.option.revised_design")] = None,
) -> None:
    """Finds the lightest change that makes each failing member pass."""
    from periksa.audits.audit import Audit
    from periksa.audits.loading import load_design
    from periksa.report.i18n import language
    from periksa.report.writers.text_report import fill_text
    from periksa.suggestions import fix_design, revised_file
    from periksa.suggestions.view import SuggestionView, write_suggestion_json

    say, chosen, folders = language(lang), standards or (), rules or ()
    if format not in ("text", "json"):
        raise error(f"{quoted(format)} is not a format", help="use text or json; `check --suggest` has the others")
    if output and output.suffix.lower() not in revised_file.SUFFIXES:
        raise error(f"the name {output} does not say what to write", help="end it with .yaml or .xlsx")
    with status_line() as status:
        design = load_design(design_file, chosen, folders, partial(status.show, "Reading exports"))
        refuse_to_replace(output, design.files)
        audit = Audit(design, progress=partial(status.show, "Checking rules"))
        found = fix_design.suggest(audit, partial(status.show, "Searching"))
    if output:
        deliver(revised_file.revised_file(found, output, chosen, folders, say.code), output)
        again = load_design(output, chosen, folders)
        revised_file.check_read_back(found, again)
        found.after = Audit(again)
    if format == "json":
        deliver(write_suggestion_json(found, lang), None)
    else:
        view = SuggestionView(found, say)
        deliver(fill_text("text/suggest.j2", say, terminal_width(), view=view, output=output), None)
    raise Exit(found.exit_code)

"""`periksa explain`."""

from typing import Annotated

from typer import Argument

from periksa.cli.options import DesignFile, Lang, RuleFolders, Standards, Strict
from periksa.cli.output import deliver
from periksa.cli.terminal import terminal_width


def explain(
    design_file: DesignFile,
    element: Annotated[str, Argument(metavar="ELEMENT", help="help.option.explained_element")],
    name: Annotated[str, Argument(metavar="QUANTITY-OR-RULE", help="help.option.explained_name")],
    standards: Standards = None,
    rules: RuleFolders = None,
    strict: Strict = False,
    lang: Lang = "en",
) -> None:
    """Shows the tree of values behind one result."""
    from periksa.audits.loading import load_design
    from periksa.report.options import Options
    from periksa.report.writers import explain

    design = load_design(design_file, standards or (), rules or ())
    deliver(explain.explain_design(design, element, name, strict, Options(lang, width=terminal_width())), None)

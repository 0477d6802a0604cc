"""Runs `periksa explain`."""

from typing import Annotated

from typer import Argument

import periksa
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
    design = periksa.load(design_file, standards=standards or (), rules=rules or ())
    explanation = periksa.explain(design, element, name, strict=strict)
    deliver(periksa.render(explanation, lang=lang, width=terminal_width()), None)

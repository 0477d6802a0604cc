"""Runs `periksa rules lint`."""

from typer import Exit

from periksa.cli.language import say
from periksa.cli.options import Lang, RuleFolders, Standards
from periksa.cli.terminal import show


def lint(standards: Standards = None, rules: RuleFolders = None, lang: Lang = "en") -> None:
    """Reports what a rule file leaves out."""
    from periksa.ruletools.lint import lint_rules

    found = lint_rules(standards or (), rules or ())
    for problem in found:
        show(problem.printed(lang) + "\n")
    show(say(lang, "lint.found", count=len(found)) if found else say(lang, "lint.none"))
    raise Exit(1 if found else 0)

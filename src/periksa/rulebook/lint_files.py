"""Slips in the rule files as written, of which a book keeps no sign."""

from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path

from periksa.language import statements as st
from periksa.language.diagnostics import Problems
from periksa.language.expressions import Binary, Number
from periksa.rulebook.library import Folder, Library
from periksa.rulebook.locations import EDITION_FILE, rule_files


def lint_files(library: Library, folder: Folder, problems: Problems) -> None:
    samples: dict[str, st.Sample] = {}
    folders = (*library.ancestry(folder), *library.overlays(folder))
    _narrowed_quantities(folders, problems)
    headers = [each.edition for each in folders]
    for statement in (*library.vocabulary, *(statement for each in folders for statement in each.statements)):
        name = statement.name
        if isinstance(statement, st.Sample) and (first := samples.setdefault(name.text, statement)) is not statement:
            problems.add(
                f"two samples are named `{name.text}`", name.span, "rename one", ("also here", first.name.span)
            )
        elif isinstance(statement, st.Edition) and statement not in headers:
            help = "remove it, or move its files to a folder of their own, beside this one"
            problems.add(f"this line has no effect outside {EDITION_FILE} at the top of its folder", name.span, help)
        elif isinstance(statement, st.Declaration):
            _raised_units(statement, problems)


def lint_strays(library: Library, roots: Sequence[Path], problems: Problems) -> None:
    """Rule files that are never loaded: outside every edition's folder, or saved by Notepad as `.pasal.txt`."""
    loaded = {path.resolve() for folder in library.folders.values() for path in rule_files(folder.path)}
    for path in sorted(path for root in roots for path in root.rglob("*")):
        if path.name.casefold().removesuffix(".txt").endswith(".pasal") and path.resolve() not in loaded:
            help = f"end its name with `.pasal`, and keep it in the folder that holds its {EDITION_FILE}"
            problems.add(f"{path} is not loaded", help=help)


def _raised_units(declared: st.Declaration, problems: Problems) -> None:
    """`100 mm^2` is (100 mm)², which has the dimension that was meant and a hundred times the value."""
    for node in (node for expression in declared.expressions() for node in expression.walk()):
        match node:
            case Binary(operator="^", left=Number() as base) if base.unit.name and float(base.digits) != 1:
                if ")" not in node.span.text:
                    help = "write a unit like `mm2`; to raise the number too, put it in parentheses with its unit"
                    problems.add("this raises the number as well as its unit", node.span, help)


def _narrowed_quantities(folders: Sequence[Folder], problems: Problems) -> None:
    """The condition of a `for` line limits rules alone, so a quantity restated under one would change everywhere."""
    conditions: dict[str, set[str]] = defaultdict(set)
    for folder in folders:
        own = [(each.name, _condition(each.scope)) for each in folder.statements if isinstance(each, st.Quantity)]
        for name, condition in own if folder.external else ():
            if condition and name.text in conditions and condition not in conditions[name.text]:
                help = "put it under a plain `for` line, and give it a branch for each case: `= ... if ...`"
                problems.add(f"`{name.text}` is restated everywhere, not only where `{condition}`", name.span, help)
        for name, condition in own:
            conditions[name.text].add(condition)


def _condition(scope: st.Scope) -> str:
    return " ".join(" ".join(part.span.text for part in (scope.within, scope.where) if part).split())

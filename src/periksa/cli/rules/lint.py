"""`periksa rules lint`."""

from typer import Exit

from periksa.cli.options import Lang, RuleFolders, Standards


def lint(standards: Standards = None, rules: RuleFolders = None, lang: Lang = "en") -> None:
    """Reports what a rule file leaves out."""
    from periksa.cli.rules.books import each_edition
    from periksa.common.diagnostics import Problems
    from periksa.rulebook.library import Library
    from periksa.rulebook.loading import load_book
    from periksa.rulebook.locations import Wanted
    from periksa.ruletools.lint import lint_books, lint_files, lint_strays

    problems, books, library = Problems(), [], Library(rules or ())
    for name, folders in each_edition(standards, rules):
        with problems.caught():
            books.append(load_book([Wanted(name)], (), folders, draft=True))
            lint_files(library, library.find(Wanted(name)), problems)
    lint_strays(library, rules or (), problems)
    lint_books(books, problems, whole_library=not (standards or rules or problems))
    found = problems.in_order()
    print(*found, f"{len(found)} problems" if found else "No problems", sep="\n\n")
    raise Exit(1 if found else 0)

"""`periksa rules new`."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from periksa.cli.options import Lang, RuleFolders
from periksa.cli.output import write_folder
from periksa.common.diagnostics import error
from periksa.common.messages import quoted


def new(
    name: Annotated[str, Argument(metavar="NAME", help="help.option.revision")],
    base: Annotated[str, Option("--from", "--based-on", metavar="EDITION", help="help.option.base")],
    rules: RuleFolders = None,
    output: Annotated[Path | None, Option("--output", "-o", metavar="DIR", help="help.option.new_folder")] = None,
    lang: Lang = "en",
) -> None:
    """Starts a revision of an edition."""
    from periksa.rulebook.assembly import assemble_bare
    from periksa.rulebook.library import Library, folder_name
    from periksa.rulebook.locations import Wanted
    from periksa.ruletools.new_revision import draft_revision

    library = Library(rules or ())
    ancestry = library.ancestry(library.find(Wanted(base)))
    if '"' in name or not name.isprintable() or not folder_name(name):
        raise error(f"{quoted(name)} cannot name an edition", help="use letters and digits, as in SNI 2847:2027")
    if taken := library.named(name):
        raise error(f"{taken.name} exists already", taken.edition.name.span, "choose another name")
    files = draft_revision(name, ancestry, assemble_bare(library, ancestry))
    folder = output or Path(folder_name(name))
    write_folder(folder, files)
    count = sum(line.startswith("review ") for text in files.values() for line in text.splitlines())
    print(f"Started {name} in {folder}, with {count} rules to review.")
    print(f'Next: edit its files, then run  periksa rules lint --rules "{folder}"')

"""`periksa rules fmt`."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Exit, Option

from periksa.cli.options import Lang, RuleFolders
from periksa.cli.output import write_whole
from periksa.common.diagnostics import Problems, error


def fmt(
    paths: Annotated[list[Path] | None, Argument(metavar="[PATH]...", help="help.option.rule_paths")] = None,
    rules: RuleFolders = None,
    check: Annotated[bool, Option("--check", help="help.option.check_only")] = False,
    lang: Lang = "en",
) -> None:
    """Lays rule files out in the usual style."""
    from periksa.common.files import read_source
    from periksa.language.formatter import format_rules
    from periksa.rulebook.library import MOST_BYTES

    files = _files([*(paths or ()), *(rules or ())] or [Path()])
    problems, changed = Problems(), 0
    for path in files:
        with problems.caught():
            source = read_source(path, MOST_BYTES)
            if (text := format_rules(source)) != source.text:
                if not check:
                    write_whole(path, text.replace("\n", "\r\n") if b"\r" in path.read_bytes() else text)
                changed += 1
                print(f"{'Would format' if check else 'Formatted'} {path}")
    problems.raise_any()
    print(f"{len(files) - changed} of {len(files)} files were formatted already")
    raise Exit(1 if check and changed else 0)


def _files(paths: list[Path]) -> list[Path]:
    from periksa.rulebook.locations import rule_files

    files = []
    for path in paths:
        # A hidden folder, such as a virtual environment, holds someone else's rules.
        visible = (file for file in rule_files(path) if "/." not in f"/{file.relative_to(path).as_posix()}")
        if not (found := list(visible) if path.is_dir() else [path]):
            raise error(f"there are no .pasal files in {path.resolve()}", help="name a rule file or its folder")
        files += found
    return list(dict.fromkeys(files))

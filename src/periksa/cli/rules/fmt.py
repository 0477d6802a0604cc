"""Runs `periksa rules fmt`."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Exit, Option

from periksa.cli.language import say
from periksa.cli.options import Lang, RuleFolders
from periksa.cli.terminal import show
from periksa.common.diagnostics import Problems
from periksa.common.writing import write_whole


def fmt(
    paths: Annotated[list[Path] | None, Argument(metavar="[PATH]...", help="help.option.rule_paths")] = None,
    rules: RuleFolders = None,
    check: Annotated[bool, Option("--check", help="help.option.check_only")] = False,
    lang: Lang = "en",
) -> None:
    """Lays rule files out in the usual style."""
    from periksa.ruletools.formatting import files_to_format, reformatted

    files = files_to_format([*(paths or ()), *(rules or ())] or [Path()])
    problems = Problems()
    changed = 0
    for path in files:
        with problems.caught():
            text = reformatted(path)
            if text is not None:
                if not check:
                    write_whole(path, text)
                changed += 1
                show(say(lang, "fmt.would_format" if check else "fmt.formatted", path=str(path)))
    problems.raise_any()
    show(say(lang, "fmt.unchanged", count=len(files) - changed, total=len(files)))
    raise Exit(1 if check and changed else 0)

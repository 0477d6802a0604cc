"""The command line. Each command imports what it needs when it runs, so that start-up stays light."""

import io
import os
import sys
from typing import Annotated

import typer

from periksa._collector import collect_rarely
from periksa.cli import check, checklist, diff, explain, init, inspect, rules, suggest
from periksa.common.diagnostics import InputError

_BAD_INPUT = 2

app = typer.Typer(no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False, rich_markup_mode=None)
app.command()(check.check)
app.command()(explain.explain)
app.command()(checklist.checklist)
app.command()(suggest.suggest)
app.command()(diff.diff)
app.command()(init.init)
app.command()(inspect.inspect)
app.add_typer(rules.app, name="rules")


def _print_version(asked: bool) -> None:
    if asked:
        from importlib.metadata import version

        print(f"periksa {version('periksa')}")
        raise typer.Exit


@app.callback()
def _periksa(
    version: Annotated[bool, typer.Option("--version", help="Show the version.", callback=_print_version)] = False,
) -> None:
    """Audits reinforced-concrete buildings against the SNI standards, clause by clause."""


def main(arguments: list[str] | None = None) -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # Windows gives a redirected stream a code page that has no φ or √.
            stream.reconfigure(encoding=stream.encoding if stream.isatty() else "utf-8", errors="replace")
    # Arrays here are long and thin, so the threads of numpy's linear algebra would only cost start-up time.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    collect_rarely()
    try:
        app(arguments, prog_name="periksa")
    except InputError as failure:
        print(failure, file=sys.stderr)
        sys.exit(_BAD_INPUT)

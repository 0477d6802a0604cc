"""The public surface, as facts about each subject. A later version may add facts, and must keep those it has."""

import contextlib
import dataclasses
import inspect
import io
import json
import re
from collections import defaultdict
from pathlib import Path

import typer

import periksa
from periksa import cli
from periksa.rulebook.loading import load_book
from periksa.rulebook.locations import Wanted, shipped

SAVED = Path(__file__).with_name("saved")
EXAMPLES = Path(__file__).parents[2] / "examples"


def python():
    design = periksa.load(EXAMPLES / "beams.yaml")
    for instance in (design, periksa.audit(design)):
        yield from ((type(instance).__name__, name) for name in dir(instance) if not name.startswith("_"))
    yield "InputError", periksa.InputError.__base__.__name__
    for name in periksa.__all__:
        value = getattr(periksa, name)
        if dataclasses.is_dataclass(value):
            members = [*(field.name for field in dataclasses.fields(value)), *vars(value)]
            yield from ((name, member) for member in members if not member.startswith("_"))
        elif inspect.isfunction(value):
            parameters = inspect.signature(value).parameters.values()
            yield name, f"needs {', '.join(each.name for each in parameters if each.default is each.empty)}"
            for at, each in enumerate(parameters):
                default = "" if each.default is each.empty else f"={each.default!r}"
                yield name, f"{'*' if each.kind is each.KEYWORD_ONLY else at} {each.name}{default}"


def commands(command=None, name="periksa"):
    command = command or typer.main.get_command(cli.app)
    arguments = [each for each in command.params if each.param_type_name == "argument"]
    yield name, f"needs {sum(each.required for each in command.params)}"
    for each in command.params:
        manner = " repeated" if each.multiple or each.nargs < 0 else " flag" if getattr(each, "is_flag", 0) else ""
        spellings = [f"argument {arguments.index(each)}"] if each in arguments else each.opts
        yield from ((name, f"{spelling}{manner}") for spelling in spellings)
    for word, each in getattr(command, "commands", {}).items():
        yield from commands(each, f"{name} {word}")


def json_keys():
    failing, saved = EXAMPLES / "beams.yaml", SAVED / "design.yaml"
    for command, *arguments in (
        [
            "check",
            saved,
            "--answers",
            SAVED / "review.xlsx",
            "--trace",
            "all",
            "--element",
            "B2",
            "--element",
            "building",
        ],
        ["check", SAVED / "design.xlsx"],
        ["check", failing, "--suggest"],
        ["suggest", failing],
        ["diff", "SNI 2847:2019", SAVED / "office", failing, SAVED / "templates" / "letterhead.txt"],
        ["inspect", EXAMPLES / "frame" / "beams.csv"],
    ):
        with contextlib.redirect_stdout(io.StringIO()) as output, contextlib.suppress(SystemExit):
            cli.main([command, *map(str, arguments), "--format", "json"])
        yield from _keys(json.loads(output.getvalue()), command)


def _keys(value, path):
    for each in value if isinstance(value, list) else [value]:
        for key, inner in each.items() if isinstance(each, dict) else ():
            yield path, key
            yield from _keys(inner, f"{path}.{key}")


def templates():
    for path in shipped("reports").glob("*/*"):
        name = f"{path.parent.name}/{path.name}"
        yield name, "exists"
        if path.stem == "report":
            yield from ((name, block) for block in re.findall(r"{%-? block (\w+)", path.read_text(encoding="utf-8")))


def vocabulary():
    """Each way in which a design may name a kind, a place, an input or a word; a workbook may use titles too."""
    book = load_book([Wanted("SNI 8460:2017")])
    for kind in book.kinds:
        yield from ((kind.name, fact) for fact in filter(None, (kind.key, *kind.spellings())))
        for symbol in book.inputs(kind):
            declared, subject = symbol.input, f"{kind} {symbol.name}"
            words = (f"= {each}" for word, aliases in declared.words for each in (word.text, *aliases))
            traits = (trait for trait in ("main", "shared", "optional", "none_means") if getattr(declared, trait))
            facts = (
                declared.type.text,
                *declared.aliases,
                *declared.titles.values(),
                *declared.grades,
                *words,
                *traits,
            )
            yield from ((subject, fact) for fact in facts)
    yield from (("rules", rule.id) for rule in book.rules if rule.role == "document")
    yield from ((f"{symbol.kind} quantities", symbol.name) for symbol in book.quantities if not symbol.origin.standard)


def ranges():
    book = load_book([Wanted("SNI 8460:2017")])
    inputs = (symbol for symbol in book.names if symbol.input and symbol.input.bounds)
    return {f"{each.kind} {each.name}": [bound.value for bound in each.input.bounds] for each in inputs}


PARTS = {each.__name__: each for each in (python, commands, json_keys, templates, vocabulary)}


def facts(part):
    found = defaultdict(set)
    for subject, fact in PARTS[part]():
        found[subject].add(fact)
    return found

import re

import pytest
import typer
from beams import beam

from periksa.cli import app

ENGLISH = re.compile(r"\b(the|of|is|not|and|or|to|this|error|usage|options|default)\b", re.IGNORECASE)


def commands(command=None, path=()):
    command = command or typer.main.get_command(app)
    yield path
    for name, each in getattr(command, "commands", {}).items():
        yield from commands(each, (*path, name))


@pytest.mark.parametrize("path", list(commands()), ids=" ".join)
def test_each_help_is_in_both_languages(run, path):
    english, indonesian = run(*path, "--help"), run(*path, "--help", "--lang", "id")
    assert (english.code, indonesian.code) == (0, 0)
    assert english.out.startswith(" ".join(["Usage: periksa", *path]))
    assert ENGLISH.findall(indonesian.out.replace("--check", "")) == []
    assert re.findall(r"(?m)^  (-\S+)", english.out) == re.findall(r"(?m)^  (-\S+)", indonesian.out)


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        ("chek", "mungkin maksud Anda `check`?"),
        ("check", "DESAIN belum diberikan"),
        ("check a --stric", "mungkin maksud Anda `--strict`?"),
        ("check a --trace", "--trace memerlukan nilai"),
        ("check a --strict=1", "--strict tidak menerima nilai"),
        ("check my design.yaml", "tidak memerlukan `design.yaml`"),
        ("check absent.yaml", "absent.yaml tidak ada"),
        ("init", "--output belum diberikan"),
        ("inspect a --decimal dot", "pakai salah satu dari point, comma"),
        ("rules", "Pemakaian: periksa rules"),
        ("rules test --sample 0", "nilai --sample tidak dapat dipakai"),
    ],
)
def test_bad_usage_is_explained_in_indonesian(run, monkeypatch, arguments, said):
    monkeypatch.setenv("PERIKSA_LANG", "id")
    result = run(*arguments.split())
    assert (result.code, said in result.err, ENGLISH.findall(result.err)) == (2, True, [])


@pytest.mark.parametrize(
    ("variable", "before", "after", "verdict"),
    [
        ("id", [], [], "MEMENUHI"),
        ("id_ID.UTF-8", [], [], "MEMENUHI"),
        ("id", [], ["--lang", "en"], "PASS"),
        ("", ["--lang", "id"], [], "MEMENUHI"),
        ("fr", [], ["--lang=id"], "MEMENUHI"),
    ],
)
def test_the_option_outranks_the_variable(run, write, monkeypatch, variable, before, after, verdict):
    monkeypatch.setenv("PERIKSA_LANG", variable)
    assert run(*before, "check", write(beam()), "--clause", "9.5", *after).out.startswith(verdict)


def test_an_unknown_language_in_the_variable_is_named(run, monkeypatch):
    monkeypatch.setenv("PERIKSA_LANG", "fr")
    assert "PERIKSA_LANG is `fr`" in run("--version").err

"""Does what docs/tutorial.md tells its reader to do. In the output that it shows, `...` stands for any text."""

import re
import shlex
from pathlib import Path

from effort import long

from periksa.ruletools import mutation_runs
from periksa.ruletools.examples import example_cases

BLOCK = re.compile(r'^```(\w+)(?: title="(.+?)")?\n(.*?)^```$', re.MULTILINE | re.DOTALL)


def edited(text, change):
    lines = change.splitlines(keepends=True)
    before, after = ("".join(line[1:] for line in lines if line[0] in (" ", mark)) for mark in "-+")
    assert text.count(before) == 1
    return text.replace(before, after)


def squeezed(text):
    return " ".join(text.replace("\\", "/").split())


def examples_in_question(book):
    """Returns the revision's examples, those of the file that it changes, and one in fifty of the rest.

    No rule reads a check, so the others compute what they do in 2019, where `periksa rules test` runs them all.
    """
    files = ("hoops.pasal", "first_hoop.pasal", "special_frames.pasal")
    cases = enumerate(example_cases(book))
    return [case for at, case in cases if at % 50 == 0 or case.example.span.source.name.endswith(files)]


@long
def test_the_tutorial(run, write, root, tmp_path, monkeypatch):
    monkeypatch.setattr(mutation_runs, "example_cases", examples_in_question)
    monkeypatch.chdir(tmp_path)
    for language, name, body in BLOCK.findall((root / "docs" / "tutorial.md").read_text(encoding="utf-8")):
        if language == "console":
            command, _, shown = body.partition("\n")
            result = run(*shlex.split(command)[2:])
            assert result.code == (2 if shown.startswith("error") else 0), result.out + result.err
            expected = ".*".join(re.escape(squeezed(part)) for part in shown.split("..."))
            assert re.search(expected, squeezed(result.out + result.err)), result.out + result.err
        else:
            write(edited(Path(name).read_text(encoding="utf-8"), body) if language == "diff" else body, name)
    assert "special_beam.first_hoop" in Path("impact.html").read_text(encoding="utf-8")

    for path in Path("revision").rglob("*.pasal"):
        text = path.read_text(encoding="utf-8").replace("\nreview uncovered", "\nuncovered")
        path.write_text(text.replace("\nreview", "\nsame"), encoding="utf-8")
    audit = run("check", "designs/shop.yaml", "--rules", "revision", "--standard", "SNI 2847:2030", "--format", "json")
    assert audit.finding("B1", "special_beam.hoop_spacing", "left")["limit"] == 5 * 19

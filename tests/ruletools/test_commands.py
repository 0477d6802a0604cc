"""The keeper's commands report every fault in one run, and speak Indonesian when asked."""

import re

import pytest

from periksa.ruletools import mutation_runs
from periksa.ruletools.books import LoneEdition

KEPT = "for member same cover as clause 1 same width as clause 2 for beam same spacing as clause 3\n"
DEEP = "check deep require h >= 400 mm example h = 500 mm passes example h = 390 mm fails"


@pytest.mark.parametrize(
    "command",
    [
        "rules lint --rules office",
        "rules test --rules office",
        "rules fmt office",
        "check design.yaml --rules office --standard SNI-1-2040",
    ],
)
def test_the_faults_of_several_declarations_files_and_editions_come_in_one_run(run, small, write, command):
    write('edition "SNI 1:2030" of "SNI 1" based on "SNI 1:2000"', "office/first/edition.pasal")
    write("for beam\ncheck a require b $ h\ncheck b\n", "office/first/a.pasal")
    write('for beam\ncheck c en "open\n  require b > h\n', "office/first/b.pasal")
    write('edition "SNI 1:2040" of "SNI 1" based on "SNI 1:2030"', "office/second/edition.pasal")
    write("for beam\nquantity d = 1 +\nquantity e = 1,5\n", "office/second/c.pasal")
    result = run(*command.split())
    assert result.code == (1 if "lint" in command else 2)
    places = re.findall(r"--> .*(\w)\.pasal:(\d+)", result.out + result.err)
    assert places == [("a", "2"), ("a", "3"), ("b", "2"), ("c", "2"), ("c", "3")]


@pytest.mark.parametrize(
    ("command", "body", "said"),
    [
        ("lint", "quantity k = 1 +", "kesalahan: berkas berakhir sebelum deklarasinya selesai"),
        ("lint", DEEP, "kesalahan: `deep` belum mempunyai judul `id`"),
        ("test", DEEP + " example h = 1 mm passes", "contoh `deep` ini tidak cocok: hasilnya tidak memenuhi"),
        ("test", "quantity k = b example b = 1 kN gives 1 mm", "`b` berupa panjang (mm)"),
        ("test --mutate", DEEP, "lolos pada `deep`: `400` diganti menjadi `440`"),
        ("test --mutate", DEEP, "SNI 1:2030: 2 dari 4 mutan tertangkap (50,0%)"),
        ("graph --format png", "", "`png` bukan format graf"),
    ],
)
def test_what_is_said_of_a_revision_is_indonesian_when_asked(run, revise, command, body, said):
    result = run("rules", *command.split(), *revise(KEPT + body), "--lang", "id")
    assert said in result.out + result.err


def test_a_draft_is_explained_in_indonesian_and_is_formatted(run, small):
    started = run("rules", "new", "SNI 1:2030", "--from", "SNI 1:2000", "-o", "draft", "--lang", "id")
    assert started.out.startswith("SNI 1:2030 dimulai di draft")
    assert (small / "draft" / "edition.pasal").read_text(encoding="utf-8").startswith("# Draf:")
    assert run("rules", "fmt", "--check", "draft", "--lang", "id").out == "1 dari 1 berkas sudah rapi sebelumnya\n"


def test_mutants_are_made_in_a_copy_of_the_book_that_audits_share(run, small, monkeypatch):
    shared = LoneEdition("SNI 1:2000", ()).book()
    edited = set()
    applied = mutation_runs.applied
    monkeypatch.setattr(mutation_runs, "applied", lambda edits: edited.update(e.node for e in edits) or applied(edits))
    assert run("rules", "test", "--mutate").code == 0
    assert edited
    assert edited.isdisjoint(node for rule in shared.rules for part in rule.expressions() for node in part.walk())

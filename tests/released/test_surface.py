"""surface.json and rules/first-release.toml record version 0.1.0. Mend a failure in the product, never in them."""

import json
import tomllib
from pathlib import Path

import pytest
from released import surface

from periksa.rulebook.additions import FIRST_RELEASE
from periksa.rulebook.loading import load_book
from periksa.rulebook.locations import Wanted, shipped

RELEASED = json.loads(Path(__file__).with_name("surface.json").read_text(encoding="utf-8"))
EDITIONS = tomllib.loads((shipped("rules") / FIRST_RELEASE).read_text(encoding="utf-8"))


@pytest.mark.parametrize("part", surface.PARTS)
def test_nothing_released_is_gone(part):
    now = surface.facts(part)
    assert {subject: gone for subject, facts in RELEASED[part].items() if (gone := set(facts) - now[subject])} == {}


def test_no_plausible_range_has_narrowed():
    now = surface.ranges()
    assert [name for name, (low, high) in RELEASED["ranges"].items() if now[name][0] > low or now[name][1] < high] == []


@pytest.mark.parametrize("edition", EDITIONS)
def test_an_edition_keeps_its_rules_and_quantities(edition):
    book = load_book([Wanted(edition)], draft=True)
    rules = [*book.rules, *(choice.rule for choice in book.choices), *book.goals.values()]
    now = {f"rule {rule.kind.element} {rule.id}" for rule in rules}
    now |= {f"{'quantity' if symbol.quantity else 'input'} {symbol.kind} {symbol.name}" for symbol in book.names}
    listed = (each for group in EDITIONS[edition].values() for each in group.items())
    assert {f"{owner} {name}" for owner, names in listed for name in names.split()} - now == set()

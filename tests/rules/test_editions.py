"""`periksa rules test` runs every example of the rules, and `.ci/run` runs that. These run a sample."""

import pytest
from effort import EFFORT
from shipped_editions import EDITIONS

from periksa.rulebook.loading import load_book
from periksa.rulebook.locations import Wanted
from periksa.ruletools.examples import Examples, example_cases

ONE_IN = 10 if EFFORT == 1 else 1


@pytest.mark.parametrize("edition", EDITIONS)
def test_the_examples_of_an_edition_hold(edition):
    book = load_book([Wanted(edition)], draft=True)
    results = list(map(Examples(book).run, example_cases(book)[::ONE_IN]))
    assert results
    assert [str(result.failure) for result in results if result.failure and not result.superseded] == []

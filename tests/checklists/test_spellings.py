"""Answers as reviewers type them."""

import pytest

from periksa.audits.answers.answer import Tick
from periksa.checklists.read_answers import tick_called


@pytest.mark.parametrize(
    ("texts", "tick"),
    [
        (["Y", "Iya", "O.K.!", "Memenuhi syarat", "AMAN", "✔️"], Tick.YES),
        (["T", "TIDAK OK", "tdk. sesuai", "Not OK", "Belum memenuhi", "tidak\u00a0aman", "NG"], Tick.NO),
        (["N/A", "n.a.", "Tidak berlaku", "TB"], Tick.NOT_APPLICABLE),
        (["x", "-", "tidak ada", "ok?"], None),
    ],
)
def test_spellings(texts, tick):
    assert [tick_called(text) for text in texts] == [tick] * len(texts)

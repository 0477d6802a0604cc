"""How hard the tests try. The default keeps the suite short."""

import os

import pytest

EFFORT = int(os.environ.get("PERIKSA_EFFORT", "1"))

slow = pytest.mark.skipif(EFFORT == 1, reason="takes long, so it needs PERIKSA_EFFORT=2 or more")
long = pytest.mark.skipif(
    EFFORT == 1 and not os.environ.get("PERIKSA_LONG_TESTS"), reason="takes seconds, so it needs PERIKSA_LONG_TESTS=1"
)

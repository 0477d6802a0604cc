"""How hard the tests try. The default keeps the suite short."""

import os

import pytest

EFFORT = int(os.environ.get("PERIKSA_EFFORT", "1"))

slow = pytest.mark.skipif(EFFORT == 1, reason="takes long, so it needs PERIKSA_EFFORT=2 or more")

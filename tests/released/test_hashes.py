"""A signed report prints the hash of its inputs, so the same design must always give the same one."""

import pytest
from released.surface import SAVED


@pytest.mark.parametrize(
    ("name", "printed_by_0_1_0"), [("design.yaml", "724736ff4f29468c"), ("design.xlsx", "a4eefc1d6f048662")]
)
def test_a_design_keeps_the_hash_of_its_inputs(run, name, printed_by_0_1_0):
    assert run("check", SAVED / name, "--format", "json").json["hashes"]["inputs"] == printed_by_0_1_0

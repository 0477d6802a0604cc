import pytest
from beams import beam


@pytest.mark.parametrize(
    ("claim", "agrees"),
    [
        ("Ec: 23960 MPa", True),
        ("Ec: 23980 MPa", False),
        ("Ec: 23.5 GPa", True),
        ("rho_min: 0.004", True),  # 0.0035 is half a unit of the last digit away
        ("rho_min: 0.0040", False),
        ("support.phi_Mn_neg: 16.3 tf.m", True),
        ("left.top.d: 500", True),
    ],
)
def test_a_claim_agrees_within_two_percent_or_half_its_last_digit(check, claim, agrees):
    result = check(beam(claims=f"{{{claim}}}"))
    assert (result.json["claims"][0]["agrees"], result.code) == (agrees, 0 if agrees else 1)


def test_a_claim_on_the_supports_must_hold_at_both(check):
    (claim,) = check(beam(right="{top: 2D20}", claims="{support.top.As: 942 mm2}")).json["claims"]
    assert (claim["agrees"], claim["computed"]) == (False, pytest.approx(628.3, abs=0.05))


def test_a_claim_that_cannot_be_recomputed_is_not_a_pass(check):
    result = check(beam(claims="{left.Ve: 100 kN}"))
    assert (result.json["claims"][0]["agrees"], result.code) == (None, 3)


def test_a_claim_never_feeds_a_check(check):
    assert check(beam(claims="{beta1: 0.5, left.d: 900}")).json["findings"] == check(beam()).json["findings"]

import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from periksa.common.places import Source
from periksa.language.formatter import format_rules
from periksa.language.parser import parse_tokens

UNTIDY = """

# Heading


for beam   where(b>1 mm)and not thin # beside
# Above
quantity x"X" clause 1.1
evidence text en "a  # b"
= -b*(1-2)^-1 if b<=max( 1 mm,h ) = 0 mm otherwise
      # why
example b=-1 mm gives 2 mm
   # under
table t by b interpolated,ends held
|100 mm|1.25|   # first
| 2 m |1
same a,b as clause 2 evidence text
drop c


drop d
check y require min(b,
                    h) > 0 mm
# End"""
TIDY = """\
# Heading

for beam where (b > 1 mm) and not thin  # beside

# Above
quantity x "X"
  clause 1.1  evidence text
  en "a  # b"
  = -b * (1 - 2) ^ -1  if b <= max(1 mm, h)
  = 0 mm               otherwise
  # why
  example b = -1 mm gives 2 mm
  # under

table t
  by b interpolated, ends held
  | 100 mm | 1.25 |  # first
  | 2 m    | 1    |

same a, b as clause 2  evidence text
drop c

drop d

check y
  require min(b,
              h) > 0 mm
# End
"""


def formatted(text):
    return format_rules(Source("rules.pasal", text))


def tokens(text):
    return [token.strip() for token in parse_tokens(Source("", text)).scan_values(bool)]


def test_the_style():
    assert formatted(UNTIDY) == TIDY
    assert formatted(TIDY) == TIDY


@pytest.mark.parametrize(("text", "tidy"), [("", ""), ("\n \n", ""), ("  # only", "# only\n")])
def test_a_file_without_statements(text, tidy):
    assert formatted(text) == tidy


@given(st.randoms(use_true_random=True))
def test_any_layout_keeps_its_tokens_and_comments_and_settles(random):
    gaps = [" ", " ", "\t", "\n", "\n\n   ", " # c{}\n", "\n  # c{}\n", "\n\n# c{}\n\n"]
    text = "".join(
        f"{token}{random.choice(gaps[3:] if token[0] == '|' else gaps).format(at)}"
        for at, token in enumerate(tokens(TIDY))
    )
    once = formatted(text)
    assert re.sub(r"\s", "", once) == re.sub(r"\s", "", text)
    assert tokens(once) == tokens(TIDY)
    assert formatted(once) == once


def test_the_shipped_vocabulary_keeps_its_text(root):
    for path in (root / "rules" / "vocabulary").glob("*.pasal"):
        text = path.read_text(encoding="utf-8")
        assert re.sub(r"\s", "", formatted(text)) == re.sub(r"\s", "", text)


def test_check_changes_nothing_and_a_bad_file_does_not_stop_the_rest(run, write, tmp_path):
    path = tmp_path / "b.pasal"
    path.write_bytes(UNTIDY.replace("\n", "\r\n").encode())
    assert run("rules", "fmt", "--check", tmp_path).code == 1
    assert path.read_text() == UNTIDY
    bad = write("for beam check", "a.pasal")
    assert run("rules", "fmt", tmp_path).code == 2
    assert (path.read_bytes(), bad.read_text()) == (TIDY.replace("\n", "\r\n").encode(), "for beam check")
    assert run("rules", "fmt", "--check", path).code == 0

"""Finds where the declarations of a damaged rule file start, so that the parser can go on after a fault.

The grammar gives line breaks no meaning, and lets a keyword be a name. So this is a guess, and a cautious one: a start
that it misses hides a fault until the next run, but one that it imagines would report a fault that is not there.
"""

import re
from collections.abc import Collection, Iterator

_SAMPLE = r'(?:\bsample|^\w+)\s+[\w.]+\s*"{3}'  # its keyword may be misspelt
_LINE_START = re.compile(
    rf"""
      ^[ \t]*+ (?= (?P<first>\w{{2,12}}) [ \t]+ (?P<second>[\w.]+|") )
    # These are matched only to be passed over, as they may hold any word: a sample's design, text and comments.
    | {_SAMPLE} (?: (?!"{{3}}|{_SAMPLE}) [\s\S] )*+ "{{3}}
    | "[^"\n]*"
    | \#.*
    """,
    re.MULTILINE | re.VERBOSE,
)
_AFTER_A_NAME = {"is", "in", "and", "or", "if", "otherwise", "over", "by", "where"}  # within a formula


def declaration_starts(text: str, openers: Collection[str], keywords: Collection[str]) -> Iterator[int]:
    """Yields the start of each line that begins with one of the `openers`, or a slip of one, and then a name.

    The second word tells `case D`, a declaration, from `case is D`, a part of a formula. An indented line is more
    likely to be such a part, so there it may be none of the grammar's `keywords`.
    """
    slips = {slip for opener in openers for slip in _less_a_letter(opener)}
    for match in _LINE_START.finditer(text):
        first, second = match["first"], match["second"]
        if not first:
            continue
        opens = first in openers if first in keywords else not slips.isdisjoint(_less_a_letter(first))
        is_indented = match.end() > match.start()
        if opens and second not in (keywords if is_indented else _AFTER_A_NAME):
            yield match.start()


def _less_a_letter(word: str) -> set[str]:
    """Returns a word, and it without each letter in turn. Two words that are one slip apart share one of these."""
    return {word, *(word[:at] + word[at + 1 :] for at in range(len(word)))}

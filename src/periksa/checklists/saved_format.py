"""Defines what a saved checklist and its reader agree on: the format's mark, the columns to fill in, and each row's
key.
"""

import hashlib
import re
from urllib.parse import quote, unquote

from periksa.audits.answers.answer import ItemKey, ItemScope, ItemSubject, Wording

FORMAT = 1
# The heading of the keys is in no language, and marks its sheet as one that holds answers.
KEY_HEADING = f"Periksa key, format {FORMAT}"
ANY_KEY_HEADING = re.compile(r"Periksa key, format ([0-9]{1,6})", re.IGNORECASE)
# The keys of the headings, under [checklist.column], by which the columns are found in either language.
ASKED, FILLED = ("member", "clause", "requirement"), ("answer", "name", "date", "remark")
KEY = re.compile(rf"([\w.]+)\|([\w.]+)\|({'|'.join(ItemScope)})\|([^|]*)\|([0-9a-f]+)\|([0-9a-f]*)\|[0-9a-f]{{6}}")


def key_text(key: ItemKey, wording: Wording) -> str:
    """Returns a key as its cell holds it.

    It ends in a checksum of itself and of what its row reads, which shows a key that was sorted apart from its row.
    """
    kind, rule, scope, name = key.subject
    text = "|".join((kind, rule, scope, quote(name, errors="surrogatepass").replace("_", "%5F"), *key[1:]))
    letters = re.sub(r"[\W_]", "", f"{wording.member}{wording.title}")[:1000]
    return f"{text}|{hashlib.sha256(f'{text}{letters}'.encode()).hexdigest()[:6]}"


def parsed_key(text: str) -> ItemKey | None:
    """Returns the key in a cell's text, or None if it is damaged. The checksum is not tested here."""
    if not (found := KEY.fullmatch(text)):
        return None
    kind, rule, scope, name, rule_print, inputs_print = found.groups()
    return ItemKey(ItemSubject(kind, rule, ItemScope(scope), unquote(name)), rule_print, inputs_print)

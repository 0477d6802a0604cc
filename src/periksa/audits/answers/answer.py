"""Defines a reviewer's answer to an item of a checklist, and what ties the answer to that item."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum
from typing import NamedTuple

from periksa.common.places import Span
from periksa.language.statements import Role
from periksa.rulebook.symbols import Rule


class Tick(StrEnum):
    """What a reviewer can answer."""

    YES = "yes"
    NO = "no"
    NOT_APPLICABLE = "not_applicable"


class ItemScope(StrEnum):
    """The members that one item is about."""

    MEMBER = "member"
    TYPE = "type"  # every member of one type
    ALL = "all"  # every element of a kind, as a document covers them
    BLANK = "blank"  # an item of a list that was made without a design


class Stale(StrEnum):
    """Why an answer no longer holds."""

    MEMBER_CHANGED = "member_changed"
    RULE_CHANGED = "rule_changed"
    MEMBER_GONE = "member_gone"
    RULE_GONE = "rule_gone"
    NO_DESIGN = "no_design"


class Effect(StrEnum):
    """What an answer does to its findings."""

    SETTLES = "settles"  # a manual item
    JUSTIFIES = "justifies"  # a finding that fails, lacks an input or is in error, and stays so
    NONE = "none"


class ItemSubject(NamedTuple):
    """The rule and the members that an item asks about."""

    kind: str
    rule: str
    scope: ItemScope
    name: str = ""


class ItemKey(NamedTuple):
    """An item, with the fingerprints that its rule and its members had when it was asked."""

    subject: ItemSubject
    rule_print: str
    inputs_print: str = ""


class Wording(NamedTuple):
    """An item as the reviewer read it, which is all that is left of one whose rule is gone."""

    member: str
    clause: str
    title: str


@dataclass(frozen=True, eq=False)
class Answer:
    """One answered item, as it was saved and as it stands against a design."""

    key: ItemKey
    wording: Wording
    tick: Tick | None  # a remark may stand alone
    name: str = ""
    date: str = ""
    remark: str = ""
    span: Span | None = None  # its cell
    # The rest says how it stands against a design.
    rule: Rule | None = None
    stale: Stale | None = None
    effect: Effect = Effect.NONE

    @property
    def weight(self) -> tuple[bool, bool, bool]:
        """Its rank among several answers to one item. The weightiest counts, so that a yes never hides a no."""
        return not self.stale, self.tick is Tick.NO, self.tick is not None

    @property
    def failed_its_item(self) -> bool:
        """Whether it is a `no` on a manual item of a member that is still there."""
        is_manual = self.rule is not None and self.rule.role is Role.MANUAL
        return self.tick is Tick.NO and is_manual and self.stale is not Stale.MEMBER_GONE


def lapsed(answers: Sequence[Answer]) -> list[Answer]:
    """Returns the stale answers that have not been given again."""
    renewed = {each.key.subject for each in answers if each.tick and not each.stale}
    return [each for each in answers if each.stale and each.key.subject not in renewed]

"""A reviewer's answers, as a report words them."""

from collections.abc import Sequence
from typing import Any

from periksa.audits.answers.answer import Answer, Effect, ItemScope, Tick, Wording
from periksa.report.citations import full_citation
from periksa.report.i18n import Language

COLUMNS = ("element", "clause", "requirement", "answer", "remark", "standing")


def member_label(scope: ItemScope, name: str, say: Language) -> str:
    return say("checklist.type", name=name) if scope is ItemScope.TYPE else say.element(name)


def wording(answer: Answer, say: Language) -> Wording:
    """In the report's language; but as the reviewer read it, once the rule has changed."""
    subject, rule = answer.key.subject, answer.rule
    if not rule or answer.stale in ("rule_changed", "rule_gone"):
        return answer.wording
    clause = full_citation(rule.declared, rule.origin, say)
    return Wording(member_label(subject.scope, subject.name, say), clause, rule.declared.title(say.code))


def signed(answer: Answer, say: Language) -> str:
    """Such as `yes (name, date)`."""
    by = ", ".join(filter(None, (answer.name, answer.date)))
    tick = say(f"answer.{answer.tick or 'remark'}")
    return f"{tick} ({by})" if by else tick


def standing(answer: Answer, say: Language) -> str:
    if answer.tick is Tick.NO and answer.effect is Effect.NONE and not answer.stale:
        return say("answer.effect.doubts")
    return say(f"answer.stale.{answer.stale}" if answer.stale else f"answer.effect.{answer.effect}")


def in_brief(answer: Answer | None, say: Language) -> str:
    """What stands beside a finding."""
    if not answer:
        return ""
    key = "stale" if answer.stale else "justified" if answer.effect is Effect.JUSTIFIES else "answered"
    return ": ".join(filter(None, (say(f"answer.brief.{key}", answer=signed(answer, say)), answer.remark)))


def rows(answers: Sequence[Answer], say: Language) -> list[list[str]]:
    """Under `COLUMNS`."""
    return [
        [*wording(each, say), signed(each, say), each.remark, standing(each, say)]
        for each in most_urgent_first(answers)
    ]


def most_urgent_first(answers: Sequence[Answer]) -> list[Answer]:
    return sorted(
        answers, key=lambda each: (each.tick is not Tick.NO, each.effect is not Effect.JUSTIFIES, not each.stale)
    )


def answer_data(answer: Answer, say: Language) -> dict[str, Any]:
    subject = answer.key.subject
    return {
        "element": subject.name if subject.scope is ItemScope.MEMBER else None,
        "type": subject.name if subject.scope is ItemScope.TYPE else None,
        "rule": subject.rule,
        "title": wording(answer, say).title,
        "answer": answer.tick and answer.tick.value,
        "name": answer.name,
        "date": answer.date,
        "remark": answer.remark,
        "effect": answer.effect.value,
        "stale": answer.stale and answer.stale.value,
    }

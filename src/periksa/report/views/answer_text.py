"""Words a reviewer's answers."""

from collections.abc import Sequence
from typing import Any

from periksa.audits.answers.answer import Answer, Effect, ItemScope, Tick, Wording
from periksa.report.citations import full_citation
from periksa.report.i18n import Language

COLUMNS = ("element", "clause", "requirement", "answer", "remark", "standing")


def member_label(scope: ItemScope, name: str, say: Language) -> str:
    """Returns the name of the member or the type that an item is for."""
    return say("checklist.type", name=name) if scope is ItemScope.TYPE else say.element(name)


def wording(answer: Answer, say: Language) -> Wording:
    """Returns an answer's item in the report's language, or as the reviewer read it if the rule has changed since."""
    subject, rule = answer.key.subject, answer.rule
    if not rule or answer.stale in ("rule_changed", "rule_gone"):
        return answer.wording
    clause = full_citation(rule.declared, rule.origin, say)
    return Wording(member_label(subject.scope, subject.name, say), clause, rule.declared.title(say.code))


def signed(answer: Answer, say: Language) -> str:
    """Returns the tick with who gave it and when, such as `yes (name, date)`."""
    by = ", ".join(filter(None, (answer.name, answer.date)))
    tick = say(f"answer.{answer.tick or 'remark'}")
    return f"{tick} ({by})" if by else tick


def effect_text(answer: Answer, say: Language) -> str:
    """Returns what an answer does to the audit, or why it is stale."""
    if answer.tick is Tick.NO and answer.effect is Effect.NONE and not answer.stale:
        return say("answer.effect.doubts")
    return say(f"answer.stale.{answer.stale}" if answer.stale else f"answer.effect.{answer.effect}")


def in_brief(answer: Answer | None, say: Language) -> str:
    """Returns the few words that stand beside a finding for its answer, if it has one."""
    if not answer:
        return ""
    current = "justified" if answer.effect is Effect.JUSTIFIES else "answered"
    brief = say(f"answer.brief.{'stale' if answer.stale else current}", answer=signed(answer, say))
    return f"{brief}: {answer.remark}" if answer.remark else brief


def rows(answers: Sequence[Answer], say: Language) -> list[list[str]]:
    """Returns a row for each answer, under `COLUMNS`."""
    return [
        [*wording(each, say), signed(each, say), each.remark, effect_text(each, say)]
        for each in most_urgent_first(answers)
    ]


def most_urgent_first(answers: Sequence[Answer]) -> list[Answer]:
    """Returns the answers with each `no` first, then the justifications, then the stale ones."""
    return sorted(
        answers, key=lambda each: (each.tick is not Tick.NO, each.effect is not Effect.JUSTIFIES, not each.stale)
    )


def answer_data(answer: Answer, say: Language) -> dict[str, Any]:
    """Returns an answer as plain data."""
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

"""Lays a reviewer's answers over an audit. Only a manual item ever takes its verdict from one."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import replace
from functools import cache

from periksa.audits.answers.answer import Answer, Effect, Tick
from periksa.audits.answers.item_keys import ItemKeys
from periksa.audits.verdicts import Outcome, Verdict
from periksa.design.design import Design
from periksa.design.tables import Tables
from periksa.language.statements import Role
from periksa.rulebook.symbols import Rule

_VERDICTS = {Tick.YES: Verdict.PASS, Tick.NO: Verdict.FAIL, Tick.NOT_APPLICABLE: Verdict.NOT_APPLICABLE}


def weighed(answer: Answer, keys: ItemKeys) -> Answer:
    """Returns the answer with the rule that it is about today, and why it is stale if it is."""
    return replace(answer, rule=keys.rule(answer.key.subject), stale=keys.staleness(answer.key))


def settle(answers: Iterable[Answer], design: Design, outcomes: Mapping[Rule, Outcome], whole: bool) -> list[Answer]:
    """Enters the answers in the outcomes, and returns them as they now stand.

    Unless the audit is `whole`, only those on documents and on what it was asked about are returned.
    """
    keys, kept = ItemKeys(design), []
    entries_of = cache(lambda rule: _entries_of(outcomes[rule], design.tables))
    for answer in (weighed(each, keys) for each in answers):
        rule = answer.rule
        members = keys.members(rule, answer.key.subject).tolist() if rule else []
        entries = [entry for member in members for entry in entries_of(rule)[member]] if rule in outcomes else []
        if rule and entries:
            outcome = outcomes[rule]
            answer = replace(answer, effect=_effect(answer, Verdict(outcome.verdicts[entries].max())))
            for entry in (entry for entry in entries if outcome.verdicts[entry] != Verdict.NOT_APPLICABLE):
                outcome.answers[entry] = max(outcome.answers.get(entry, answer), answer, key=lambda each: each.weight)
        elif members and not whole and not (rule and rule.role is Role.DOCUMENT):
            continue
        kept.append(answer)
    for outcome in outcomes.values():
        for entry, answer in outcome.answers.items():
            if answer.tick and answer.effect is Effect.SETTLES:
                outcome.verdicts[entry] = _VERDICTS[answer.tick]
    return kept


def _entries_of(outcome: Outcome, tables: Tables) -> dict[int, list[int]]:
    """Returns, for each element, the entries that are its findings."""
    entries = defaultdict(list)
    for entry, element in enumerate(outcome.elements(tables).tolist()):
        entries[element].append(entry)
    return entries


def _effect(answer: Answer, worst: Verdict) -> Effect:
    if answer.stale or worst < Verdict.MANUAL:
        return Effect.NONE
    if worst is Verdict.MANUAL:
        return Effect.SETTLES if answer.tick else Effect.NONE
    return Effect.JUSTIFIES

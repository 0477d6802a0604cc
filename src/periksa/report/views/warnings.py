"""What must be read together with the verdict, in every format."""

from collections import defaultdict

from periksa.audits.answers.answer import Answer, Effect, Tick, lapsed
from periksa.audits.audit import Audit
from periksa.audits.verdicts import Verdict
from periksa.design.design import first_few
from periksa.report.i18n import Language


def overall(audit: Audit, say: Language) -> str:
    """Returns the verdict as a report heads it."""
    if audit.verdict is not audit.verdict_without_doubts:
        return say("overall.doubt")
    is_partial = audit.verdict is Verdict.PASS and audit.design.out_of_scope
    return say("overall.partial" if is_partial else f"overall.{audit.verdict}")


def notes(audit: Audit, say: Language) -> list[str]:
    """Returns what the report must say of how the design was read."""
    read = (note.worded(say.code) for note in audit.design.notes)
    return [*read, *(say("doubt.idle", code=each.code, element=each.element) for each in audit.idle_acceptances)]


def warnings(audit: Audit, say: Language) -> list[str]:
    """Why the verdict may be better than the building."""
    refusals = sum(each.tick is Tick.NO for each in lapsed(audit.answers))
    selection = ", ".join([*audit.selection.clauses, *audit.selection.elements])
    found = [
        say("answer.count.stale_no", count=refusals) if refusals else "",
        say("partial", selection=selection) if selection else "",
        *(say("scope.left_out", what=each.what, reason=each.reason) for each in audit.design.out_of_scope),
        say("doubt.open", count=len(audit.doubts)) if audit.doubts else "",
    ]
    if overruled := sum(isinstance(each.source, Answer) for each in audit.accepted_doubts):
        found.append(say("doubt.overruled", count=overruled))
    idle = (say("overlay_idle", overlay=name, edition=used) for name, used in audit.design.book.history.passed_over)
    if names := sorted({name for _, name in audit.design.book.names.namesakes.taken}):
        found.append(say("namesakes", names=first_few(names)))
    return [*filter(None, found), *idle, *_unseen_rules(audit, say)]


def _unseen_rules(audit: Audit, say: Language) -> list[str]:
    names = defaultdict[tuple[str, str, bool], dict[str, None]](dict)
    for each in audit.design.book.history.unseen:
        names[each.revision, each.base, each.is_applied][each.name.text] = None
    return [
        say(
            "unseen_applied" if is_applied else "unseen_left_out",
            revision=revision,
            base=base,
            names=first_few([*listed], 5),
        )
        for (revision, base, is_applied), listed in names.items()
    ]


def tallies(audit: Audit, say: Language) -> list[str]:
    """What the counts of findings leave out: that there are none, the claims, and the answers."""
    is_checked = any(audit.counts[each] for each in Verdict if each not in (Verdict.MANUAL, Verdict.NOT_APPLICABLE))
    agreements = [claim.agrees for claim in audit.claims]
    current = [each for each in audit.answers if not each.stale]
    counts = {
        "claims_agree": len(agreements) if all(agreements) else 0,
        "claims_disagree": agreements.count(False),
        "claims_unknown": agreements.count(None),
        "answer.count.settling": sum(each.effect is Effect.SETTLES for each in current),
        "doubt.accepted": len(audit.accepted_doubts),
        "answer.count.stale": len(lapsed(audit.answers)),
    }
    counted = [say(key, count=count, total=len(agreements)) for key, count in counts.items() if count]
    return counted if is_checked else [say("nothing_checked"), *counted]

"""What must be read together with the verdict, in every format."""

from collections import defaultdict

from periksa.design.design import first_few
from periksa.engine.answers import Effect, Tick, lapsed
from periksa.engine.audit import Audit
from periksa.engine.verdicts import Verdict
from periksa.report.language import Language


def warnings(audit: Audit, say: Language) -> list[str]:
    """Why the verdict may be better than the building."""
    refusals = sum(each.tick is Tick.NO for each in lapsed(audit.answers))
    selection = ", ".join([*audit.selection.clauses, *audit.selection.elements])
    found = [
        say("answer.count.stale_no", count=refusals) if refusals else "",
        say("partial", selection=selection) if selection else "",
    ]
    idle = (say("overlay_idle", overlay=name, edition=used) for name, used in audit.design.book.history.passed_over)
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
        "answer.count.objecting": sum(each.tick is Tick.NO and each.effect is Effect.NONE for each in current),
        "answer.count.stale": len(lapsed(audit.answers)),
    }
    counted = [say(key, count=count, total=len(agreements)) for key, count in counts.items() if count]
    return counted if is_checked else [say("nothing_checked"), *counted]

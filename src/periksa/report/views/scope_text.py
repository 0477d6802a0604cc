"""Words an audit's scope: what was audited, and what was not."""

from typing import Any

from periksa.audits.audit import Audit
from periksa.report.i18n import Language
from periksa.rulebook.kinds import Kind


def scope_lines(audit: Audit, say: Language) -> list[str]:
    """Returns the sentences that open a report. What is left out on purpose is among its warnings."""

    def title(kind: Kind) -> str:
        return kind.declared.title(say.code).lower()

    audited = [f"{title(kind)} ({count})" if kind.parent else title(kind) for kind, count in audit.audited.items()]
    lists = {"audited": audited, "not_audited": [*map(title, audit.not_audited)], "idle": audit.idle_standards}
    lines = [say(f"scope.{key}", names=", ".join(names)) for key, names in lists.items() if names]
    return lines if audit.describes_building else [*lines, say("scope.members_only")]


def scope_data(audit: Audit) -> dict[str, Any]:
    """Returns the scope as plain data."""
    return {
        "audited": {kind.short: count for kind, count in audit.audited.items()},
        "not_audited": [kind.short for kind in audit.not_audited],
        "out_of_scope": [{"what": each.what, "reason": each.reason} for each in audit.design.out_of_scope],
        "idle_standards": audit.idle_standards,
        "members_only": not audit.describes_building,
    }

"""Says what a finding comes to, in a few words and numbers."""

from periksa.audits.findings import Finding
from periksa.audits.trace import Step
from periksa.audits.verdicts import Verdict
from periksa.engine.columns import Cause, Reason
from periksa.language.statements import Role
from periksa.report.i18n import DIGITS, Language, digits_to_tell_apart
from periksa.report.views import answer_text
from periksa.rulebook.symbols import Rule

_MOST_NAMED = 3


def figures(finding: Finding, say: Language, case: str | None = None) -> str:
    """Returns a finding's value against its limit, or what it lacks; and any answer."""
    computed = _computed(finding, say)
    if case:
        computed = f"{computed} ({case})".strip()
    fix = finding.rule.declared.fix(say.code) if finding.rule.role is Role.VALIDATE else ""
    return " · ".join(filter(None, (computed, fix, answer_text.in_brief(finding.answer, say))))


def _computed(finding: Finding, say: Language) -> str:
    if finding.verdict == Verdict.MISSING:
        names, rest = ", ".join(finding.missing[:_MOST_NAMED]), len(finding.missing) - _MOST_NAMED
        return say("claim_needs", names=say("and_more", names=names, count=rest) if rest > 0 else names)
    return "; ".join(errors(finding, say)) if finding.verdict == Verdict.ERROR else comparison(finding, say)


def comparison(finding: Finding, say: Language) -> str:
    """Returns the design's value and then its limit: `200 kNm > 160 kNm`, but `25 mm < 40 mm required`."""
    if finding.verdict not in (Verdict.PASS, Verdict.FAIL) or not finding.rule.requirements:
        return ""
    passes = finding.verdict == Verdict.PASS
    pair = sides(finding, say)
    if not pair:
        return "" if passes else say("not_met")  # or its title, which says what should be, reads as what is
    demand, limit = pair
    unmet = "" if passes else unmet_sign(finding, pair)
    if is_minimum(finding):
        return say("at_least", provided=limit, sign=unmet or "≥", required=demand)
    return f"{demand} {unmet or '≤'} {limit}"


def unmet_sign(finding: Finding, pair: tuple[str, str]) -> str:
    """Returns how the design's own value stands to the limit that it does not meet."""
    if pair[0] == pair[1]:
        return "="
    return "<" if is_minimum(finding) else ">"


def is_minimum(finding: Finding) -> bool:
    """Tells whether its rule sets a least value, so that its `demand` is required and its `limit` is provided."""
    deciding = finding.outcome.comparison[finding.entry]
    return deciding >= 0 and ">" in finding.outcome.comparisons[deciding].operator


def sides(finding: Finding, say: Language) -> tuple[str, str] | None:
    """Returns the demand and the limit as text, or None if either is unknown."""
    if finding.demand is None or finding.limit is None:
        return None
    demand, limit = (say.measure(value, finding.unit, digits(finding)) for value in (finding.demand, finding.limit))
    return demand, limit


def digits(finding: Finding) -> int:
    """Returns enough digits to tell its demand from its limit, where one exceeds the other."""
    if finding.verdict != Verdict.FAIL or finding.demand is None or finding.limit is None:
        return DIGITS
    return digits_to_tell_apart(finding.demand / finding.unit.size, finding.limit / finding.unit.size)


def errors(finding: Finding, say: Language) -> list[str]:
    """Returns a sentence for each value of the finding that cannot be computed."""
    causes = (cause for cause in finding.causes if cause.reason is Reason.ERROR)
    return list(dict.fromkeys(_error(cause, finding.rule, say) for cause in causes))


def reasons(step: Step, say: Language) -> str:
    """Returns why a step's section cannot be solved, or nothing."""
    return "; ".join(why.worded(say.code) for why in step.faults)


def _error(cause: Cause, rule: Rule, say: Language) -> str:
    text = say(f"errors.{cause.detail}", name=cause.symbol.name if cause.symbol else rule.id)
    return f"{text}: {cause.why.worded(say.code)}" if cause.why else text

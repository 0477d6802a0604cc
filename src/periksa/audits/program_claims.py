"""Sets the steel that an analysis program asks of the beams beside the rules' own. These claims decide no verdict."""

from collections.abc import Iterator

import numpy as np

from periksa.audits.claims import Claim, agrees
from periksa.audits.verdicts import governing_rows
from periksa.common.arrays import Floats, Mask, Rows
from periksa.design.claims import Claimed
from periksa.design.export_rules.beam_design import AskedSteel, beam_design_rules
from periksa.engine.evaluator import Evaluator, evaluating
from periksa.rulebook.kinds import Kind


def program_claims(evaluator: Evaluator, chosen: dict[Kind, Mask], by_type: bool) -> list[Claim]:
    """Returns a claim for each zone and face of the chosen beams; `by_type`, only at a type's most demanding beam."""
    kinds = evaluator.book.kinds.by_name
    if "beam.face" not in kinds or not evaluator.tables[beam := kinds["beam"]].types:
        return []
    rules, types = beam_design_rules(), evaluator.tables[beam].types
    codes: dict[str | int, int] = {}  # a beam without a type is one of its own
    groups = np.array([codes.setdefault((by_type and name) or row, len(codes)) for row, name in enumerate(types)])
    wanted = [(f"{face}.", each) for face, each in rules.faces.items()] + [("", each) for each in rules.zones.values()]
    with evaluating():
        claims = [
            claim
            for zone in kinds["beam.zone"].places
            for face, asked in wanted
            for claim in _claims(evaluator, beam, f"{zone}.{face}", asked, np.where(chosen[beam], groups, -1))
        ]
    return sorted(claims, key=lambda claim: groups[claim.claimed.row])


def _claims(evaluator: Evaluator, beam: Kind, place: str, asked: AskedSteel, groups: Rows) -> Iterator[Claim]:
    """Yields the greatest claim of each group at one place, such as `left.top.`. A claim of nothing is left out."""
    theirs, ours = (evaluator.book.names.find(place + name, beam) for name in asked)
    if not theirs or not ours or theirs.symbol not in evaluator.tables[theirs.symbol.kind].given:
        return
    claimed: Floats = evaluator.columns.at(evaluator.read(theirs), beam)
    rows = np.flatnonzero((groups >= 0) & (claimed > 0))
    if not len(rows):
        return
    kept, group = np.unique(groups[rows], return_inverse=True)
    computed, unit = evaluator.columns.at(evaluator.read(ours), beam), ours.symbol.unit
    for row in rows[governing_rows(group, len(kept), claimed[rows])].tolist():
        text = f"{claimed[row] / unit.size:.4g} {unit.name}"
        each = Claimed(beam, row, place + asked.beside, text, (ours,), float(claimed[row]))
        value = None if np.isnan(computed[row]) else float(computed[row])
        agreement = None if value is None else agrees(each, ours, value)
        yield Claim(each, evaluator.tables.element_name(beam, row), ours, value, agreement, [])

"""Matches the types of footing and pile cap with the supports of a model."""

from collections.abc import Sequence
from itertools import product
from typing import NamedTuple

import numpy as np

from periksa.analysis.attach.foundations.supports import Footprint
from periksa.analysis.attach.member_names import Called, MemberNames
from periksa.analysis.attach.member_types import TypeAssignment, TypeMatch, assignment_of, match_of, selected_members
from periksa.analysis.attach.model_members import ModelMembers
from periksa.analysis.export_table import TextColumn, name_key
from periksa.common.arrays import Rows
from periksa.common.diagnostics import Diagnostic, InputError, diagnostics_of, doubt
from periksa.common.messages import LANGUAGES, Joined, Translated
from periksa.design.forms import CLAIMS, Form, selectors
from periksa.design.modelled.keys import STOREYS
from periksa.design.tree import Entry, is_blank


class FoundationTypes(NamedTuple):
    """The foundations of one kind."""

    assignment: TypeAssignment
    supports: list[Footprint]  # of those that follow the design's own
    doubts: list[tuple[int, Diagnostic]]  # on the design's own, by row


def is_type(element: Entry, form: Form) -> bool:
    """Tells whether an entry names a section or labels. A schedule may give the storey of any foundation."""
    return bool(selectors(element, form).keys() - {STOREYS})


def assign_foundations(written: dict[Form, list[Entry]], supports: list[Footprint]) -> dict[Form, FoundationTypes]:
    """Gives each support to the kind whose entry describes it most narrowly, or to both if they tie.

    One that no entry describes goes to the first kind that has types, where its findings are missing.
    """
    names = _names(supports)
    matched = {form: _matches(elements, form, names) for form, elements in written.items()}
    narrowest = np.zeros((len(written), len(supports)), np.intp)
    for own, (matches, _) in zip(narrowest, matched.values(), strict=True):
        for match in matches:
            own[match.rows] = np.maximum(own[match.rows], match.narrowness)
    is_taken = (narrowest == narrowest.max(axis=0)) & (narrowest > 0)
    if is_taken.any():
        is_taken[is_taken.any(axis=1).argmax()] |= ~is_taken.any(axis=0)

    found = {}
    for (form, (matches, doubts)), taken in zip(matched.items(), is_taken, strict=True):
        elements, kept = written[form], np.flatnonzero(taken)
        typed = {match.written_row for match in matches}
        alone = [row for row in range(len(elements)) if row not in typed]
        own_names = MemberNames(_members([names.members.names[at] for at in kept], [supports[at] for at in kept]))
        assignment = assignment_of(elements, form, own_names, [_narrowed(each, kept) for each in matches], alone)
        raised = [(alone.index(row), each) for row, each in doubts.items()]
        found[form] = FoundationTypes(assignment, [supports[at] for at in kept], raised)
    return found


def _matches(elements: list[Entry], form: Form, names: MemberNames) -> tuple[list[TypeMatch], dict[int, Diagnostic]]:
    """Returns what the entries describe, and a doubt on each that would be a type but has to stand alone."""
    matches, doubts = [], {}
    for row, element in enumerate(elements):
        name, chosen = element.key, selectors(element, form) if is_type(element, form) else {}
        if not chosen:
            called = names.rows_named(name.text)
        elif own := _keys_of_one_element(element, form):
            doubts[row] = doubt("supports.stands_alone", name.span, keys=own)
            continue
        else:
            try:
                called = np.flatnonzero(selected_members(chosen, form.kind.short, names.table, ()))
            except InputError as failure:
                (fault,) = diagnostics_of(failure)
                help = Translated({language: fault.fix(language) for language in LANGUAGES})
                doubts[row] = doubt("supports.no_support", fault.where, reason=Joined("; ", [fault.message, help]))
                continue
        if len(called):
            matches.append(match_of(row, name, chosen, names, called))
        elif chosen:
            doubts[row] = doubt("supports.none_fits", name.span, keys=[*chosen])
    return matches, doubts


def _keys_of_one_element(element: Entry, form: Form) -> list[str]:
    given = {form.key_for(key.text) for key, value in form.sound_entries(element) if not is_blank(value)}
    loads = (kind.key for kind in form.kind.family() if kind.combined_into and kind.key)
    return [key for key in (CLAIMS, *loads) if key in given]


def _narrowed(match: TypeMatch, kept: Rows) -> TypeMatch:
    """Returns a match among all the supports as one among those that its kind keeps."""
    is_kept = np.isin(match.rows, kept)
    rows = np.searchsorted(kept, match.rows[is_kept])
    return match._replace(rows=rows, pieces=rows, ranks=match.ranks[is_kept])


def _names(supports: list[Footprint]) -> MemberNames:
    """Returns the names of the supports. Each goes by the label of its joint and by those of what stands on it.

    Where a label would mean one support as a joint's and another as a column's, as in SAP2000, each must say which.
    """
    of_joint = {name_key(each.label): at for at, each in enumerate(supports) if each.label}
    of_members = ((name_key(label), at) for at, each in enumerate(supports) for _, label, _ in each.above)
    clash = any(of_joint.get(label, at) != at for label, at in of_members)
    joint, column = ("joint ", "column ") if clash else ("", "")
    names, others, taken = list[str](), list[Called](), set[str]()
    for at, each in enumerate(supports):
        above = each.above or [(each.storey, "", "")]
        by_member = above[0][1] if (each.column and not clash) or not each.label else ""
        name = f"{each.storey}/F-{by_member or each.label}".lstrip("/")
        names.append(f"{name} ({at + 1})" if name in taken else name)
        taken.add(name)
        for storey, label, section in above:
            labels = [prefix + text for prefix, text in ((column, label), (joint, each.label)) if text]
            others += (Called("", *called, section, at) for called in product((storey, each.storey), labels))
    return MemberNames(_members(names, supports), others)


def _members(names: list[str], supports: Sequence[Footprint]) -> ModelMembers:
    sections = TextColumn.of(each.above[0][2] if each.above else "" for each in supports)
    storeys = TextColumn.of(each.storey for each in supports)
    return ModelMembers(names, storeys, TextColumn.repeated("", len(names)), sections, np.arange(len(names)))

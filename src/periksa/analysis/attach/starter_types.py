"""Lists the types that a model's concrete members need bars for: the start of a design."""

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from periksa.analysis.attach.frames.frame import Frame
from periksa.analysis.attach.frames.joints import find_joints
from periksa.analysis.attach.frames.members import frame_members
from periksa.analysis.attach.known_names import check_export_rules
from periksa.analysis.attach.notes import Notes
from periksa.analysis.export_table import ExportRow
from periksa.analysis.model import Model
from periksa.common.diagnostics import Diagnostic, note
from periksa.design.export_rules.files import members_by_kind
from periksa.design.export_rules.members import ANY_SHAPE
from periksa.design.model_keys import SECTION
from periksa.design.values import is_plausible
from periksa.rulebook.book import Book
from periksa.rulebook.kinds import BUILDING, Kind

_LINES = ("beam", "column")
_JOINT = "joint"


class StarterTypes(NamedTuple):
    types: dict[str, dict[str, dict[str, str]]]  # under the keys of a design
    doubts: list[Diagnostic]  # notes on what is left out or left empty


def schedule_of(model: Model, book: Book) -> StarterTypes:
    """Returns a type for each concrete section in use, with the sizes that the model gives it."""
    check_export_rules(book, model)
    left_out = Counter(filter(None, map(_why_left_out, model.members.records())))
    schedule = StarterTypes({}, [note(code, count=count) for code, count in left_out.items()])
    taken = {BUILDING}
    for (kind_name, section), members in sorted(_by_section(model).items()):
        kind = book.kinds.by_name[kind_name]
        assert kind.key
        name = ("J " if kind_name == _JOINT else "") + (section.lstrip("# ") or kind.key)
        while name.casefold() in taken:  # one section may serve both beams and columns
            name += f" ({kind_name})"
        taken.add(name.casefold())
        inputs = {} if kind_name == _JOINT else _inputs_of_type(name, kind, members, book, schedule.doubts)
        schedule.types.setdefault(kind.key, {})[name] = {SECTION: section} | inputs
    return schedule


def _by_section(model: Model) -> dict[tuple[str, str], list[ExportRow]]:
    """Returns the members of each kind and section. A joint has the section of its column, and lists no members."""
    frame = Frame(model)
    lines = frame_members(frame, Notes())  # an audit of the design gives these notes
    joints = find_joints(frame, lines["beam"], lines["column"], Notes()).members
    found: dict[tuple[str, str], list[ExportRow]] = {(_JOINT, name): [] for name in joints.sections.used() if name}
    for member in model.members.records():
        if not _why_left_out(member):
            found.setdefault((member["kind"], member["section"]), []).append(member)
    for kind, table in (("wall", model.piers), ("coupling_beam", model.spandrels)):
        for member in table.records():
            found.setdefault((kind, member["label"]), []).append(member)
    return found


def _why_left_out(member: ExportRow) -> str | None:
    """Returns the code of the reason for which a member gets no type, if there is one."""
    if member.get("concrete") == 0:
        return "model.starter.not_concrete"
    if "section" not in member:
        return "model.starter.no_section"
    return None if member.get("kind") in _LINES else "model.starter.unknown_kind"


def _inputs_of_type(
    name: str, kind: Kind, members: list[ExportRow], book: Book, doubts: list[Diagnostic]
) -> dict[str, str]:
    """Returns the sizes to write for a type, and adds a note to `doubts` on any that it must leave empty."""
    rules, is_line = members_by_kind()[kind.name], kind.name in _LINES
    shape = members[0].get("shape", "rectangle") if is_line else ANY_SHAPE
    columns = rules.sizes.get(shape) or rules.sizes.get(ANY_SHAPE, {})
    sizes = _frame_sizes(columns, members[0]) if is_line else _common_sizes(columns, members)

    inputs, implausible = {}, []
    for input, size in sizes.items():
        if is_plausible(book.names.of(kind)[input], size):  # `check` would refuse a design that gave any other
            inputs[input] = f"{size:.6g} mm"
        else:
            implausible.append(f"{input} = {size:.6g} mm")
    if implausible:
        doubts.append(note("model.starter.implausible", name=name, sizes=implausible))
    if sizes:
        inputs |= rules.starter.get(shape, {})
    else:
        doubts.append(note("model.starter.no_single_size", name=name))
    if is_line and not any("concrete" in member for member in members):
        doubts.append(note("model.starter.unknown_material", name=name))
    return inputs


def _frame_sizes(columns: Mapping[str, Sequence[str]], member: ExportRow) -> dict[str, float]:
    """Returns the sizes of a frame section, if the exports give them all."""
    is_whole = all(column in member for each in columns.values() for column in each)
    return _common_sizes(columns, [member]) if is_whole else {}


def _common_sizes(columns: Mapping[str, Sequence[str]], members: list[ExportRow]) -> dict[str, float]:
    """Returns only the sizes that hold on every storey, since a size in the design stands for them all."""
    sizes = {}
    for input, own_columns in columns.items():
        found = {round(member.get(column, 0), 1) for member in members for column in own_columns}
        if len(found) == 1 and 0 not in found:
            sizes[input] = found.pop()
    return sizes

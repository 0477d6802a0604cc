"""The types that a model's concrete members need bars for: the start of a design."""

from collections import Counter
from typing import NamedTuple

from periksa.analysis.attach.frame import Frame
from periksa.analysis.attach.input_mapping import SIZES
from periksa.analysis.attach.joints import find_joints
from periksa.analysis.attach.model_members import frame_members
from periksa.analysis.attach.notes import Notes
from periksa.analysis.export_table import ExportRow
from periksa.analysis.model import Model
from periksa.design.values import is_plausible
from periksa.rulebook.book import Book

_KEYS = {"beam": "beams", "column": "columns"}


class StarterTypes(NamedTuple):
    types: dict[str, dict[str, dict[str, str]]]  # under the keys of a design
    doubts: list[str]


def schedule_of(model: Model, book: Book) -> StarterTypes:
    sections: dict[tuple[str, str], list[ExportRow]] = {}
    left_out = Counter[str]()
    frame = Frame(model.members)
    lines = frame_members(frame, Notes())
    for section in find_joints(frame, lines["beam"], lines["column"], Notes()).population.sections.used():
        sections |= {("joints", section): []} if section else {}
    for member in model.members.records():
        if reason := _why_left_out(member):
            left_out[reason] += 1
        else:
            sections.setdefault((_KEYS[member["kind"]], member["section"]), []).append(member)
    for pier in model.piers.records():
        sections.setdefault(("walls", pier["label"]), []).append(pier)
    for spandrel in model.spandrels.records():
        sections.setdefault(("coupling_beams", spandrel["label"]), []).append(spandrel)

    schedule = StarterTypes({}, [f"{count} left out: {reason}" for reason, count in left_out.items() if count])
    taken = {"building"}
    for (key, section), members in sorted(sections.items(), key=lambda each: each[0]):
        name = ("J " if key == "joints" else "") + (section.lstrip("# ") or key)
        while name.casefold() in taken:  # one section may serve both beams and columns
            name += f" ({key.removesuffix('s')})"
        taken.add(name.casefold())
        is_line = key in _KEYS.values()
        size = _frame_size(key, members[0]) if is_line else _wall_size(key, members)
        if odd := [input for input, value in size.items() if not _is_plausible(book, key, input, value)]:
            shown = ", ".join(f"{input} = {size.pop(input):.6g} mm" for input in odd)
            schedule.doubts.append(f"{name}: {shown} is not plausible, so it is left empty; check the units")
        written = {"section": section} | {input: f"{value:.6g} mm" for input, value in size.items()}
        schedule.types.setdefault(key, {})[name] = written | (
            {"shape": "circular"} if "diameter" in (*size, *odd) else {}
        )
        if not (size or odd) and key != "joints":
            schedule.doubts.append(f"{name}: the exports give no single size, so it is left empty")
        if is_line and not any("concrete" in member for member in members):
            schedule.doubts.append(f"{name}: the exports do not say whether it is concrete; remove it if it is not")
    return schedule


def _why_left_out(member: ExportRow) -> str:
    if member.get("concrete") == 0:
        return "members that are not concrete"
    if "section" not in member:
        return "members with no section"
    return "" if member.get("kind") in _KEYS else "members not known to be beams or columns"


def _is_plausible(book: Book, key: str, input: str, value: float) -> bool:
    """`check` would refuse a design that gave it."""
    return is_plausible(book.names.of(book.kinds.by_name[key.removesuffix("s")])[input], value)


def _frame_size(key: str, member: ExportRow) -> dict[str, float]:
    inputs = SIZES[key.removesuffix("s")].get(member.get("shape", "rectangle"), {})
    return _common_size(inputs, [member]) if all(column in member for (column,) in inputs.values()) else {}


def _wall_size(key: str, members: list[ExportRow]) -> dict[str, float]:
    return _common_size(SIZES.get(key.removesuffix("s"), {}).get("", {}), members)


def _common_size(inputs: dict[str, tuple[str, ...]], members: list[ExportRow]) -> dict[str, float]:
    """Only what holds on every storey, since a size in the design stands for them all."""
    size = {}
    for input, columns in inputs.items():
        found = {round(member.get(column, 0), 1) for member in members for column in columns}
        if len(found) == 1 and (value := found.pop()):
            size[input] = value
    return size

"""Stories, points, and the ends of members."""

import math
from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from periksa.analysis.assembly.register import Register, records_of
from periksa.analysis.export_table import ExportRow, ExportTable, name_key
from periksa.analysis.files.headers import fold
from periksa.analysis.model import RawTable

CONNECTIVITY = ("beam_connectivity", "column_connectivity", "brace_connectivity", "frame_connectivity")
ENDS = ("xi", "yi", "zi", "xj", "yj", "zj")
_SLOPE = 0.1  # the sine within which a member counts as level, or as upright
_SAME_JOINT = 2.0  # mm


def read_stories(parts: list[RawTable], notes: list[str]) -> ExportTable:
    register = Register("story", "name")
    bases = [record for record, _ in records_of(parts, "base_story")]
    for part in (part for part in parts if part.found.kind == "stories"):
        stories = part.table.records()
        if len({story.get("tower") for story in stories}) > 1:
            notes.append("the model has several towers, so its stories are not read")
            return ExportTable.of([], "name", "height elevation")
        if all("elevation" in story for story in stories):
            stories.sort(key=lambda story: story["elevation"])
        else:
            stories.reverse()  # ETABS lists the top story first
            if len(bases) == 1:
                elevation = bases[0]["elevation"]
                for story in stories:
                    elevation += story.get("height", math.nan)
                    story |= {} if math.isnan(elevation) else {"elevation": elevation}
                stories.insert(0, bases[0])
        for story in stories:
            register.add(
                {key: value for key, value in story.items() if (key, value) != ("height", 0)}, part.found.place
            )
    if all("elevation" in story for story in register.records):
        register.records.sort(key=lambda story: story["elevation"])
    return ExportTable.of(register.records, "name", "height elevation")


class Points:
    """Points by story and label. Connectivity names them by unique name, which holds only within one export."""

    def __init__(self, parts: list[RawTable], notes: list[str]) -> None:
        self.register = Register("point", "story", "label")
        self._by_file: dict[str, dict[str, ExportRow]] = defaultdict(dict)
        elsewhere = 0
        for record, part in records_of(parts, "points"):
            system, form = fold(record.pop("system", "global")), fold(record.pop("form", "cartesian"))
            if (system, form) != ("global", "cartesian") or "y" not in record:
                elsewhere += 1
                continue
            if "unique" in record:
                self._by_file[part.found.file][name_key(record["unique"])] = record
            if "story" not in record and "unique" in record:
                record["label"] = record["unique"]
            if "label" in record:
                self.register.add(record, part.found.place)
        if elsewhere:
            notes.append(f"{elsewhere} points are not in global Cartesian coordinates, so their places are unknown")

    def ends(self, record: ExportRow, file: str) -> ExportRow:
        """The coordinates of `point_i` and `point_j`, from the same file if it has points."""
        files = [self._by_file[file]] if file in self._by_file else self._by_file.values()
        ends: ExportRow = {}
        for end in "ij":
            key = name_key(record[f"point_{end}"])
            if point := next((points[key] for points in files if key in points), None):
                ends |= {f"{axis}{end}": point[axis] for axis in "xyz"}
        return ends


def connected_members(parts: list[RawTable], points: Points) -> Iterator[tuple[ExportRow, RawTable]]:
    for record, part in records_of(parts, *CONNECTIVITY):
        member = {key: value for key, value in record.items() if not key.startswith("point_")}
        kind = part.found.kind.removesuffix("_connectivity")
        yield member | points.ends(record, part.found.file) | ({} if kind == "frame" else {"kind": kind}), part
    # A meshed member is a chain of elements, and its ends are the joints that only one of them has.
    chains: dict[tuple[str, str], list[tuple[ExportRow, RawTable]]] = defaultdict(list)
    for record, part in records_of(parts, "frame_elements"):
        if fold(record["object"]) == "frame" and "label" in record:
            chains[record["story"], record["label"]].append((record, part))
    for (story, label), chain in chains.items():
        starts, stops = ({element[f"point_{end}"] for element, _ in chain} for end in "ij")
        member, part = {"story": story, "label": label}, chain[0][1]
        if len(starts - stops) == len(stops - starts) == 1:
            member |= points.ends({"point_i": min(starts - stops), "point_j": min(stops - starts)}, part.found.file)
        yield member, part


def complete_from_ends(member: ExportRow) -> None:
    """Adds the length, and the kind where the program gives none, as SAP2000 does not."""
    if not all(key in member for key in ENDS):
        return
    xi, yi, zi, xj, yj, zj = (member[key] for key in ENDS)
    run, rise = math.hypot(xj - xi, yj - yi), abs(zj - zi)
    length = math.hypot(run, rise)
    if fold(member.get("curved", "")) != "yes":
        member.setdefault("length", length)
    member.setdefault("kind", "beam" if rise <= _SLOPE * length else "column" if run <= _SLOPE * length else "brace")


def number_joints(members: ExportTable) -> None:
    """Adds `joint_i` and `joint_j`: equal where ends meet, -1 where unknown."""
    places = np.stack([np.concatenate([members[f"{axis}i"], members[f"{axis}j"]]) for axis in "xyz"], axis=1)
    known = ~np.isnan(places).any(1)
    levels = np.zeros((int(known.sum()), 3), np.int64)
    # Rounding to a grid would part two ends that lie either side of a grid line.
    for axis, values in enumerate(places[known].T):
        order = np.argsort(values)
        levels[order, axis] = np.cumsum(np.diff(values[order], prepend=-np.inf) > _SAME_JOINT)
    joints = np.full(len(places), -1, np.int32)
    joints[known] = np.unique(levels, axis=0, return_inverse=True)[1].ravel()
    members.columns["joint_i"], members.columns["joint_j"] = np.split(joints, 2)

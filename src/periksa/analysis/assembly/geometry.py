"""Reads the stories and the points, and finds the ends of members."""

import math
from collections import defaultdict
from collections.abc import Iterator

from periksa.analysis.assembly.register import Register
from periksa.analysis.export_table import ExportRow, ExportTable, name_key
from periksa.analysis.files.headers import fold
from periksa.analysis.raw_table import RawTable, RowOrigin, of_kind, records_of
from periksa.common.diagnostics import Diagnostic, note

ENDS = ("xi", "yi", "zi", "xj", "yj", "zj")
_CONNECTIVITY = ("beam_connectivity", "column_connectivity", "brace_connectivity", "frame_connectivity")
SLOPE = 0.1  # the sine within which a member counts as level, or as upright

_Records = list[tuple[ExportRow, RowOrigin]]


def read_stories(tables: list[RawTable], notes: list[Diagnostic]) -> ExportTable:
    """Returns the stories, lowest first. Of a model with several towers it returns none, and notes why."""
    register = Register("story", "name")
    bases = list(records_of(tables, "base_story"))
    for raw in of_kind(tables, "stories"):
        stories = list(raw.records())
        if len({story.get("tower") for story, _ in stories}) > 1:
            notes.append(note("export.several_towers", raw.found.where))
            return ExportTable.of([], "name", "height elevation")
        for story, origin in _lowest_first(stories, bases):
            if story.get("height") == 0:  # the base has no height
                del story["height"]
            register.add(story, origin)
    records = register.records
    if all("elevation" in story for story in records):
        records = sorted(records, key=lambda story: story["elevation"])
    return ExportTable.of(records, "name", "height elevation")


def _lowest_first(stories: _Records, bases: _Records) -> _Records:
    """Returns the stories of one table in order. If they lack elevations, they are stacked on the one base."""
    if all("elevation" in story for story, _ in stories):
        return sorted(stories, key=lambda each: each[0]["elevation"])
    stories = stories[::-1]  # ETABS lists the top story first
    if len(bases) != 1:
        return stories
    base, _ = bases[0]
    elevation = base["elevation"]
    for story, _ in stories:
        elevation += story.get("height", math.nan)
        if not math.isnan(elevation):
            story["elevation"] = elevation
    return bases + stories


class Points:
    """The points, by story and label. Connectivity names them by unique name, which holds only within one export."""

    def __init__(self, tables: list[RawTable], notes: list[Diagnostic]) -> None:
        self.register = Register("point", "story", "label")
        self._by_file: dict[str, dict[str, ExportRow]] = defaultdict(dict)
        unplaced = []
        for point, origin in records_of(tables, "points"):
            system, form = fold(point.pop("system", "global")), fold(point.pop("form", "cartesian"))
            if (system, form) == ("global", "cartesian") and "y" in point:
                self._add(point, origin)
            else:
                unplaced.append(origin)
        if unplaced:
            notes.append(note("export.points_not_global", unplaced[0].place(), count=len(unplaced)))

    def _add(self, point: ExportRow, origin: RowOrigin) -> None:
        # A joint of the mesh bears the label of the wall, slab or member in which it lies, and so do its neighbours.
        is_meshed = fold(point.pop("object", "joint")) not in ("joint", "point") or point.get("unique", "")[:1] == "~"
        if "unique" in point:
            self._by_file[origin.found.file][name_key(point["unique"])] = point
            if "story" not in point:
                point["label"] = point["unique"]
        if is_meshed:
            self.mention(point.get("story", ""), point["unique"], point, origin)
        elif "label" in point:
            self.register.add(point, origin)

    def mention(self, story: str, label: str, place: ExportRow, origin: RowOrigin) -> None:
        """Adds a point of a support, an area or the mesh, unless it is known."""
        if self.register.row(story, label) < 0:
            self.register.add({"story": story, "label": label} | {axis: place[axis] for axis in "xyz"}, origin)

    def named(self, unique: str, file: str) -> ExportRow:
        """Returns the point of that unique name, or an empty one. It is from the same file if that has points."""
        files = [self._by_file[file]] if file in self._by_file else self._by_file.values()
        key = name_key(unique)
        return next((points[key] for points in files if key in points), {})

    def ends(self, point_i: str, point_j: str, file: str) -> ExportRow:
        """Returns the coordinates of a member's ends, as far as they are known."""
        ends: ExportRow = {}
        for end, unique in (("i", point_i), ("j", point_j)):
            if point := self.named(unique, file):
                ends |= {f"{axis}{end}": point[axis] for axis in "xyz"}
        return ends


def connected_members(tables: list[RawTable], points: Points) -> Iterator[tuple[ExportRow, RowOrigin]]:
    """Yields each member in the tables of connectivity and of elements, with its ends where they are known."""
    for member, origin in records_of(tables, *_CONNECTIVITY):
        member |= points.ends(member.pop("point_i"), member.pop("point_j"), origin.found.file)
        if origin.found.kind != "frame_connectivity":
            member["kind"] = origin.found.kind.removesuffix("_connectivity")
        yield member, origin
    yield from _meshed_members(tables, points)


def _meshed_members(tables: list[RawTable], points: Points) -> Iterator[tuple[ExportRow, RowOrigin]]:
    """Yields the members that are chains of elements. Their ends are the joints that only one element has."""
    chains: dict[tuple[str, str], _Records] = defaultdict(list)
    for element, origin in records_of(tables, "frame_elements"):
        if fold(element["object"]) == "frame" and "label" in element:
            chains[element["story"], element["label"]].append((element, origin))
    for (story, label), chain in chains.items():
        starts = {element["point_i"] for element, _ in chain}
        stops = {element["point_j"] for element, _ in chain}
        firsts, lasts = starts - stops, stops - starts
        member = {"story": story, "label": label}
        _, origin = chain[0]
        if len(firsts) == len(lasts) == 1:
            member |= points.ends(firsts.pop(), lasts.pop(), origin.found.file)
        yield member, origin


def complete_from_ends(member: ExportRow) -> None:
    """Adds the length, and the kind where the program gives none, as SAP2000 does not."""
    if not all(key in member for key in ENDS):
        return
    xi, yi, zi, xj, yj, zj = (member[key] for key in ENDS)
    run, rise = math.hypot(xj - xi, yj - yi), abs(zj - zi)
    length = math.hypot(run, rise)
    if fold(member.get("curved", "")) != "yes":
        member.setdefault("length", length)
    if rise <= SLOPE * length:
        member.setdefault("kind", "beam")
    else:
        member.setdefault("kind", "column" if run <= SLOPE * length else "brace")

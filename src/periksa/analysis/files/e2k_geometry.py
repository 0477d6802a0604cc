"""Places the members, the areas and the supports of an ETABS model file, which draws them in plan."""

import math

from periksa.analysis.export_table import ExportRow, name_key
from periksa.analysis.files.column_units import UnitSystem
from periksa.analysis.files.e2k_statements import E2kStatement, E2kStatements
from periksa.common.diagnostics import error

_FEWEST_CORNERS = 3


class StackedPlan:
    """The points in plan, and the stories on which they stand.

    `POINT name x y [drop]` is a point in plan, which may lie below its story.
    """

    def __init__(self, model: E2kStatements, system: UnitSystem) -> None:
        self.system = system
        self.stories = _stories(model, system)
        self._levels = {name_key(story["name"]): level for level, story in enumerate(self.stories)}
        self._plan = {name_key(point.text(0)): point for point in model["POINT"]}
        self._points: dict[tuple[str, int], ExportRow] = {}

    def level(self, assigned: E2kStatement) -> int:
        """Returns the story of an assignment, which is its second word, counted from the base."""
        story = assigned.text(1)
        if name_key(story) not in self._levels:
            raise error("export.e2k.unknown_story", assigned.place(), name=story)
        return self._levels[name_key(story)]

    def point(self, statement: E2kStatement, at: int, level: int) -> ExportRow:
        """Returns the point that a word of a statement names, on a story."""
        key = name_key(statement.text(at))
        if key not in self._plan:
            raise error("export.e2k.unknown_point", statement.place(), name=statement.text(at))
        if (key, level) not in self._points:
            story, point, length = self.stories[level], self._plan[key], self.system.length
            drop = point.number(3) * length if len(point.words) > 3 else 0.0
            self._points[key, level] = point.record(
                story=story["name"],
                label=point.text(0),
                x=point.number(1) * length,
                y=point.number(2) * length,
                z=story["elevation"] - drop,
            )
        return self._points[key, level]

    def points(self) -> list[ExportRow]:
        """Returns the points that have been asked for so far."""
        return list(self._points.values())


def _stories(model: E2kStatements, system: UnitSystem) -> list[ExportRow]:
    """Returns the stories, lowest first. The base alone has an elevation, and each of the others a height."""
    stories: list[ExportRow] = []
    for story in reversed(model["STORY"]):
        is_base = not stories
        if story.has("ELEV") != is_base or not (is_base or story.has("HEIGHT")):
            raise error("export.e2k.several_towers", story.place())
        height = story.number_of("HEIGHT") * system.length
        elevation = story.number_of("ELEV") * system.length if is_base else stories[-1]["elevation"] + height
        stories.append(story.record(name=story.text(0), height=height, elevation=elevation))
    return stories


def placed_members(model: E2kStatements, plan: StackedPlan) -> list[ExportRow]:
    """Returns the members, which exist only on the stories where a line is assigned.

    `LINE name kind i j n` joins two points, with end I `n` stories below end J. `LINEASSIGN name story ...` puts end J
    of a line on a story.
    """
    lines = {name_key(line.text(0)): line for line in model["LINE"]}
    members = []
    for assigned in model.merged("LINEASSIGN", names=2):
        label = assigned.text(0)
        if name_key(label) not in lines:
            raise error("export.e2k.unknown_line", assigned.place(), name=label)
        line, upper = lines[name_key(label)], plan.level(assigned)
        lower = upper - int(line.number(4))
        if not 0 <= lower <= upper:
            raise error("export.e2k.below_base", assigned.place(), name=label)
        i, j = plan.point(line, 2, lower), plan.point(line, 3, upper)
        member = assigned.record(
            story=assigned.text(1),
            label=label,
            kind=line.text(1),
            section=assigned.text_of("SECTION"),
            angle=math.radians(assigned.number_of("ANG")) if assigned.has("ANG") else 0.0,
            offset_i=assigned.number_of("LENGTHOFFI") * plan.system.length,
            offset_j=assigned.number_of("LENGTHOFFJ") * plan.system.length,
        )
        members.append(member | {"xi": i["x"], "yi": i["y"], "zi": i["z"], "xj": j["x"], "yj": j["y"], "zj": j["z"]})
    return members


def placed_corners(model: E2kStatements, plan: StackedPlan) -> list[ExportRow]:
    """Returns the corners of each area, in order round it.

    `AREA name kind n points... drops...` joins `n` points, each so many stories below the one that the area is
    assigned to. ETABS 9 gives a floor no drops.
    """
    outlines = {name_key(area.text(0)): area for area in model.merged("AREA")}
    corners = []
    for assigned in model.merged("AREAASSIGN", names=2):
        label, story = assigned.text(0), assigned.text(1)
        if name_key(label) not in outlines:
            raise error("export.e2k.unknown_area", assigned.place(), name=label)
        outline, top = outlines[name_key(label)], plan.level(assigned)
        count = int(outline.number(2))
        has_drops = len(outline.words) > 3 + count or outline.text(1) == "PANEL"
        if count < _FEWEST_CORNERS:
            raise error("export.e2k.cut_short", outline.place())
        for at in range(3, 3 + count):
            level = top - int(outline.number(at + count)) if has_drops else top
            if not 0 <= level < len(plan.stories):
                raise error("export.e2k.area_off_stories", assigned.place(), name=label)
            point = plan.point(outline, at, level)
            about = assigned.record(story=story, label=label, point_story=point["story"], point=point["label"])
            corners.append(point | about)
    return corners


def placed_supports(model: E2kStatements, plan: StackedPlan) -> list[ExportRow]:
    """Returns the points that have a restraint or a spring, and whether that holds them vertically."""
    springs = {name_key(spring.text(0)): spring for spring in model.merged("POINTSPRING")}
    supports = []
    for assigned in model.merged("POINTASSIGN", names=2):
        if not (assigned.has("RESTRAINT") or assigned.has("SPRINGPROP") or assigned.has("SPRING")):
            continue
        # ETABS 9 gives the stiffness in the assignment itself.
        spring = springs.get(name_key(assigned.text_of("SPRINGPROP")), assigned)
        is_held = "UZ" in assigned.text_of("RESTRAINT").upper().split() or spring.first_number("UZ", "KZ") > 0
        # A spring made of links or of a soil profile states no stiffness.
        is_unclear = assigned.has("SPRINGPROP") and not any(map(spring.has, ("UX", "UY", "UZ", "RX", "RY", "RZ")))
        vertical = "Yes" if is_held else "" if is_unclear else "No"
        supports.append(plan.point(assigned, 0, plan.level(assigned)) | assigned.record(vertical=vertical))
    return supports

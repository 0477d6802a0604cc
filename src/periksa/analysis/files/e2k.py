"""ETABS model files (.e2k, .$et) as the same tables that a workbook gives."""

import math
import re
from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from periksa.analysis.export_table import ExportRow, ExportTable, name_key
from periksa.analysis.files.column_units import System, unit_system
from periksa.analysis.model import UNKNOWN, Found, RawTable
from periksa.common.diagnostics import InputError, error
from periksa.common.messages import quoted
from periksa.common.numbers import ValueFault
from periksa.common.units import STRESS

_WORD = re.compile(r'"[^"]*"|\S+')
_NUMBER = re.compile(r"[-+]?(?:[0-9]+[.,]?[0-9]*|[.,][0-9]+)(?:[eE][-+]?[0-9]+)?")


class E2kStatement(NamedTuple):
    file: str
    line: int
    words: list[str]  # after the keyword; quoted words keep their quotes, so that a name is never taken for a key

    @property
    def place(self) -> str:
        return f"{self.file}, line {self.line}"

    def fault(self, cause: str) -> InputError:
        return error(f"{self.place}: {cause}", help="export the model again")

    def text(self, at: int) -> str:
        if at >= len(self.words):
            raise self.fault("the statement is cut short")
        return self.words[at].strip('"').strip()

    def number(self, at: int) -> float:
        """ETABS writes the machine's decimal mark, and never groups thousands."""
        text = self.text(at)
        if not _NUMBER.fullmatch(text) or abs(value := float(text.replace(",", "."))) > 1e100:
            raise self.fault(f"{quoted(text)} is not a number")
        return value

    def after(self, key: str) -> int | None:
        return self.words.index(key) + 1 if key in self.words else None

    def text_of(self, key: str) -> str:
        return "" if (at := self.after(key)) is None else self.text(at)

    def number_of(self, key: str) -> float:
        return math.nan if (at := self.after(key)) is None else self.number(at)


class E2kStatements:
    """A file's statements by keyword. Lines are cut into words only when asked for: most are never needed."""

    def __init__(self, file: str, chunks: Iterable[str]) -> None:
        self.file = file
        self.lines: dict[str, list[tuple[int, str]]] = defaultdict(list)
        self.headings: dict[str, list[tuple[str, int]]] = defaultdict(list)
        heading, in_comments, ended = "", False, False
        lines = (line.strip() for chunk in chunks for line in chunk.removesuffix("\n").split("\n"))
        for number, line in enumerate(lines, 1):
            keyword, *rest = line.split(None, 1) or [""]
            keyword = keyword.upper()
            if in_comments or keyword == "STARTCOMMENTS":
                in_comments = keyword != "ENDCOMMENTS"
            elif line.startswith("$"):
                heading = line[1:].strip()
            elif keyword == "END":
                ended = True
            elif keyword:
                self.lines[keyword].append((number, rest[0] if rest else ""))
                self.headings[heading].append((keyword, number))
        if not ended:
            raise error(f"{file} is truncated: it does not reach its END line", help="copy or export it again")

    def __getitem__(self, keyword: str) -> list[E2kStatement]:
        return [
            E2kStatement(self.file, line, [word if word[0] == '"' else word.upper() for word in _WORD.findall(text)])
            for line, text in self.lines.get(keyword, ())
        ]


_READ = frozenset(
    {"UNITS", "STORY", "MATERIAL", "FRAMESECTION", "POINT", "LINE", "LINEASSIGN"}
    | {"LOADPATTERN", "LOADCASE", "RSCASE", "COMBO"}
)
_TERMS = ("LOADCASE", "LOADCOMBO", "LOAD", "SPEC", "COMBO", "HIST", "NONLINEAR")
_AS_WRITTEN = System("", 1, 1)


def read_e2k(file: str, chunks: Iterable[str], given: System | None) -> list[RawTable]:
    model = E2kStatements(file, chunks)
    system = _system(model) or given or _AS_WRITTEN
    stories = _stories(model, system)
    members, points = _members(model, stories, system)
    patterns, cases = _cases(model)
    ends = "xi yi zi xj yj zj"
    tables = (
        ("stories", "STORY", ExportTable.of(stories, "name", "height elevation")),
        ("materials", "MATERIAL", ExportTable.of(_materials(model, system), "name type", "fc")),
        ("sections", "FRAMESECTION", ExportTable.of(_sections(model, system), "name material shape", "depth width")),
        ("points", "POINT", ExportTable.of(points, "story label", "x y z")),
        (
            "members",
            "LINEASSIGN",
            ExportTable.of(members, "story label kind section", f"angle offset_i offset_j {ends}"),
        ),
        ("load_patterns", "LOADPATTERN", ExportTable.of(patterns, "name load")),
        ("cases", "LOADCASE", ExportTable.of(cases, "name type load")),
        ("combinations", "COMBO", ExportTable.of(_combinations(model), "name type case", "factor")),
    )
    parts = []
    for kind, keyword, table in tables:
        if len(table):
            # ETABS 9 defines its patterns as load cases, and may have spectrum cases alone.
            lines = model.lines.get(keyword) or model.lines.get("LOADCASE") or model.lines["RSCASE"]
            place = f"{file}, line {lines[0][0]}"
            found = Found(file, place, keyword, kind, len(table))
            if table.columns and kind != "combinations":
                found.units, found.units_known = system.name.split(", ") if system.name else [], bool(system.name)
            parts.append(RawTable(found, table))
    for heading, statements in model.headings.items():
        if unread := [line for keyword, line in statements if keyword not in _READ]:
            parts.append(
                RawTable(Found(file, f"{file}, line {unread[0]}", heading, UNKNOWN, len(unread)), ExportTable())
            )
    return parts


def _system(model: E2kStatements) -> System | None:
    for statement in model["UNITS"]:
        text = f"{statement.text(0)}, {statement.text(1)}"
        try:
            return unit_system(text)
        except ValueFault as fault:
            raise statement.fault(f"{quoted(text)} {fault.cause}") from None
    return None


def _merged(statements: list[E2kStatement], names: int = 1) -> list[E2kStatement]:
    """One statement for each name, since a definition may run over several lines."""
    merged: dict[tuple[str, ...], E2kStatement] = {}
    for statement in statements:
        key = tuple(name_key(statement.text(at)) for at in range(names))
        if (first := merged.setdefault(key, statement)) is not statement:
            first.words.extend(statement.words[names:])
    return list(merged.values())


def _stories(model: E2kStatements, system: System) -> list[ExportRow]:
    """Lowest first."""
    stories: list[ExportRow] = []
    for statement in reversed(model["STORY"]):
        if bool(statement.after("ELEV")) == bool(stories) or not (statement.after("HEIGHT") or not stories):
            raise statement.fault("the stories do not make one stack on one base; several towers are not supported")
        height = statement.number_of("HEIGHT") * system.length
        elevation = stories[-1]["elevation"] + height if stories else statement.number_of("ELEV") * system.length
        stories.append({"name": statement.text(0), "height": height, "elevation": elevation})
    return stories


def _materials(model: E2kStatements, system: System) -> list[ExportRow]:
    return [
        {
            "name": material.text(0),
            # In ETABS 9, TYPE is the symmetry.
            "type": material.text_of("DESIGNTYPE") or material.text_of("TYPE"),
            "fc": material.number_of("FC") * system.size(STRESS),
        }
        for material in _merged(model["MATERIAL"])
    ]


def _sections(model: E2kStatements, system: System) -> list[ExportRow]:
    return [
        {
            "name": section.text(0),
            "material": section.text_of("MATERIAL"),
            "shape": section.text_of("SHAPE"),
            "depth": section.number_of("D") * system.length,
            "width": section.number_of("B") * system.length,
        }
        for section in _merged(model["FRAMESECTION"])
    ]


def _members(model: E2kStatements, stories: list[ExportRow], system: System) -> tuple[list[ExportRow], list[ExportRow]]:
    """The members, which exist only on the stories where a line is assigned, and the points at their ends."""
    levels = {name_key(story["name"]): level for level, story in enumerate(stories)}
    plan = {name_key(point.text(0)): point for point in model["POINT"]}
    lines = {name_key(line.text(0)): line for line in model["LINE"]}
    points: dict[tuple[str, int], ExportRow] = {}

    def point_at(line: E2kStatement, at: int, level: int) -> ExportRow:
        key = name_key(line.text(at))
        if (key, level) not in points:
            if not (point := plan.get(key)):
                raise line.fault(f"point {quoted(line.text(at))} is not defined")
            drop = point.number(3) * system.length if len(point.words) > 3 else 0.0
            points[key, level] = {
                "story": stories[level]["name"],
                "label": point.text(0),
                "x": point.number(1) * system.length,
                "y": point.number(2) * system.length,
                "z": stories[level]["elevation"] - drop,
            }
        return points[key, level]

    members = []
    for assigned in _merged(model["LINEASSIGN"], names=2):
        label, story = assigned.text(0), assigned.text(1)
        line, level = lines.get(name_key(label)), levels.get(name_key(story))
        if line is None or level is None:
            raise assigned.fault(f"{f'story {quoted(story)}' if line else f'line {quoted(label)}'} is not defined")
        if not 0 <= (lower := level - int(line.number(4))) <= level:
            raise assigned.fault(f"line {quoted(label)} reaches below the base")
        ends = {"i": point_at(line, 2, lower), "j": point_at(line, 3, level)}
        members.append(
            {
                "story": story,
                "label": label,
                "kind": line.text(1),
                "section": assigned.text_of("SECTION"),
                "angle": math.radians(assigned.number_of("ANG")) if assigned.after("ANG") else 0.0,
                "offset_i": assigned.number_of("LENGTHOFFI") * system.length,
                "offset_j": assigned.number_of("LENGTHOFFJ") * system.length,
                **{f"{axis}{end}": point[axis] for end, point in ends.items() for axis in "xyz"},
            }
        )
    return members, list(points.values())


def _cases(model: E2kStatements) -> tuple[list[ExportRow], list[ExportRow]]:
    patterns = [{"name": pattern.text(0), "load": pattern.text_of("TYPE")} for pattern in _merged(model["LOADPATTERN"])]
    loads = {name_key(pattern["name"]): pattern["load"] for pattern in patterns}
    cases = []
    for case in _merged(model["LOADCASE"]):
        if case.after("SELFWEIGHT"):
            # In ETABS 9 a static case is its own pattern.
            patterns.append({"name": case.text(0), "load": case.text_of("TYPE")})
            cases.append({**patterns[-1], "type": "Linear Static"})
        else:
            held = {loads.get(name_key(case.text(at + 1)), "") for at, key in enumerate(case.words) if key == "LOADPAT"}
            load = held.pop() if len(held) == 1 else ""
            cases.append({"name": case.text(0), "type": case.text_of("TYPE"), "load": load})
    return patterns, cases + [{"name": case.text(0), "type": "Response Spectrum"} for case in _merged(model["RSCASE"])]


def _combinations(model: E2kStatements) -> list[ExportRow]:
    terms: list[ExportRow] = []
    for combination in _merged(model["COMBO"]):
        about = {"name": combination.text(0), "type": combination.text_of("TYPE")}
        found: list[ExportRow] = []
        for at, key in enumerate(combination.words):
            if key in _TERMS and combination.words[at + 1 : at + 2] and combination.words[at + 1].startswith('"'):
                found.append({**about, "case": combination.text(at + 1)})
            elif key == "SF":
                if not found or "factor" in found[-1]:
                    # A term of a rarer kind, such as `MODE 1`, is kept under those words.
                    found.append({**about, "case": f"{combination.text(at - 2)} {combination.text(at - 1)}"})
                found[-1]["factor"] = combination.number(at + 1)
        terms += found or [about]
    return terms

"""Reads an ETABS model file (.e2k, .$et) as statements, and turns them into the tables that a workbook gives."""

import math
import re
from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from periksa.analysis.export_table import ExportRow, ExportTable, name_key
from periksa.analysis.files.column_units import UnitSystem, unit_system
from periksa.analysis.files.row_batch import stripped_lines
from periksa.analysis.model import UNKNOWN, Found
from periksa.analysis.raw_table import RawTable
from periksa.common.diagnostics import error
from periksa.common.files import file_error
from periksa.common.messages import Message, quoted
from periksa.common.numbers import ValueFault
from periksa.common.places import Place
from periksa.common.units import STRESS

_WORD = re.compile(r'"[^"]*"|\S+')
_NUMBER = re.compile(r"[-+]?(?:[0-9]+[.,]?[0-9]*|[.,][0-9]+)(?:[eE][-+]?[0-9]+)?")
_LARGEST_NUMBER = 1e100
_KEYWORDS_READ = frozenset(
    {"UNITS", "STORY", "MATERIAL", "FRAMESECTION", "POINT", "LINE", "LINEASSIGN"}
    | {"LOADPATTERN", "LOADCASE", "RSCASE", "COMBO"}
)
_TERM_KEYS = ("LOADCASE", "LOADCOMBO", "LOAD", "SPEC", "COMBO", "HIST", "NONLINEAR")
_MEMBER_NUMBERS = "angle offset_i offset_j xi yi zi xj yj zj"
_AS_WRITTEN = UnitSystem((), 1, 1)


class E2kStatement(NamedTuple):
    """The words that follow a keyword. Quoted words keep their quotes, so that a name is never taken for a key."""

    file: str
    line: int
    words: list[str]
    word_lines: list[int]  # since a definition may run over several lines

    def place(self, at: int = 0) -> Place:
        """Returns the line of a word, or the last line if there are not so many words."""
        return Place(self.file, self.word_lines[min(at, len(self.words) - 1)] if self.words else self.line)

    def text(self, at: int) -> str:
        """Returns a word without its quotes."""
        if at >= len(self.words):
            raise error("export.e2k.cut_short", self.place(at))
        return self.words[at].strip('"').strip()

    def number(self, at: int) -> float:
        """Returns a word as a number. ETABS writes the machine's decimal mark, and never groups thousands."""
        text = self.text(at)
        if _NUMBER.fullmatch(text):
            value = float(text.replace(",", "."))
            if abs(value) <= _LARGEST_NUMBER:
                return value
        raise error("export.e2k.not_a_number", self.place(at), text=text)

    def has(self, key: str) -> bool:
        return key in self.words

    def text_of(self, key: str) -> str:
        """Returns the word after a key, or nothing without the key."""
        return self.text(self.words.index(key) + 1) if key in self.words else ""

    def number_of(self, key: str) -> float:
        """Returns the number after a key, or NaN without the key."""
        return self.number(self.words.index(key) + 1) if key in self.words else math.nan

    def record(self, **values: object) -> ExportRow:
        """Returns a row of a table, which remembers the statement's line."""
        return {"line": self.line, **values}


class E2kStatements:
    """A file's statements by keyword. Lines are cut into words only when asked for: most are never needed."""

    def __init__(self, file: str, chunks: Iterable[str]) -> None:
        self.file = file
        self.unread: dict[str, list[int]] = defaultdict(list)  # the lines under each heading
        self._lines: dict[str, list[tuple[int, str]]] = defaultdict(list)
        heading = ""
        in_comments = has_ended = False
        for number, line in enumerate(stripped_lines(chunks), 1):
            if not line:
                continue
            first_word, *rest = line.split(None, 1)
            keyword = first_word.upper()
            if in_comments or keyword == "STARTCOMMENTS":
                in_comments = keyword != "ENDCOMMENTS"
            elif line.startswith("$"):
                heading = line[1:].strip()
            elif keyword == "END":
                has_ended = True
            elif keyword in _KEYWORDS_READ:
                self._lines[keyword].append((number, "".join(rest)))
            else:
                self.unread[heading].append(number)
        if not has_ended:
            raise file_error("export.e2k.truncated", file)

    def __getitem__(self, keyword: str) -> list[E2kStatement]:
        statements = []
        for line, text in self._lines.get(keyword, ()):
            words = [word if word[0] == '"' else word.upper() for word in _WORD.findall(text)]
            statements.append(E2kStatement(self.file, line, words, [line] * len(words)))
        return statements

    def merged(self, keyword: str, names: int = 1) -> list[E2kStatement]:
        """Returns one statement for each name, which is its first `names` words."""
        merged: dict[tuple[str, ...], E2kStatement] = {}
        for statement in self[keyword]:
            name = tuple(name_key(statement.text(at)) for at in range(names))
            first = merged.setdefault(name, statement)
            if first is not statement:
                first.words.extend(statement.words[names:])
                first.word_lines.extend(statement.word_lines[names:])
        return list(merged.values())

    def first_place(self, *keywords: str) -> Place:
        """Returns where the statements begin of the first of these keywords that has any."""
        line, _ = next(self._lines[keyword][0] for keyword in keywords if keyword in self._lines)
        return Place(self.file, line)


def read_e2k(file: str, chunks: Iterable[str], given: UnitSystem | None) -> list[RawTable]:
    """Returns the tables of a model file, and one of the kind `unknown` for each part of it that is not read."""
    model = E2kStatements(file, chunks)
    system = _stated_units(model) or given or _AS_WRITTEN
    stories = _stories(model, system)
    members, points = _members(model, stories, system)
    patterns, cases = _patterns_and_cases(model)
    contents = (
        ("stories", "STORY", stories, "name", "height elevation"),
        ("materials", "MATERIAL", _materials(model, system), "name type", "fc"),
        ("sections", "FRAMESECTION", _sections(model, system), "name material shape", "depth width"),
        ("points", "POINT", points, "story label", "x y z"),
        ("members", "LINEASSIGN", members, "story label kind section", _MEMBER_NUMBERS),
        ("load_patterns", "LOADPATTERN", patterns, "name load", ""),
        ("cases", "LOADCASE", cases, "name type load", ""),
        ("combinations", "COMBO", _combinations(model), "name type case", "factor"),
    )
    tables = []
    for kind, keyword, records, names, numbers in contents:
        if not records:
            continue
        # ETABS 9 defines its patterns as load cases, and may have spectrum cases alone.
        found = Found(model.first_place(keyword, "LOADCASE", "RSCASE"), keyword, kind, len(records))
        if numbers and kind != "combinations":
            found.units = list(system.names)
            found.units_known = system is not _AS_WRITTEN
        lines = np.array([record["line"] for record in records], np.int32)
        tables.append(RawTable(found, ExportTable.of(records, names, numbers), lines))
    for heading, unread in model.unread.items():
        tables.append(RawTable(Found(Place(file, unread[0]), heading, UNKNOWN, len(unread))))
    return tables


def _stated_units(model: E2kStatements) -> UnitSystem | None:
    for statement in model["UNITS"]:
        text = f"{statement.text(0)}, {statement.text(1)}"
        try:
            return unit_system(text)
        except ValueFault as fault:
            raise fault.at(statement.place(), subject=quoted(text), help=Message("export.fix.model_again")) from None
    return None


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


def _materials(model: E2kStatements, system: UnitSystem) -> list[ExportRow]:
    return [
        material.record(
            name=material.text(0),
            type=material.text_of("DESIGNTYPE") or material.text_of("TYPE"),  # in ETABS 9, TYPE is the symmetry
            fc=material.number_of("FC") * system.size(STRESS),
        )
        for material in model.merged("MATERIAL")
    ]


def _sections(model: E2kStatements, system: UnitSystem) -> list[ExportRow]:
    return [
        section.record(
            name=section.text(0),
            material=section.text_of("MATERIAL"),
            shape=section.text_of("SHAPE"),
            depth=section.number_of("D") * system.length,
            width=section.number_of("B") * system.length,
        )
        for section in model.merged("FRAMESECTION")
    ]


def _members(
    model: E2kStatements, stories: list[ExportRow], system: UnitSystem
) -> tuple[list[ExportRow], list[ExportRow]]:
    """Returns the members, which exist only on the stories where a line is assigned, and the points at their ends.

    `POINT name x y [drop]` is a point in plan, which may lie below its story. `LINE name kind i j n` joins two, with
    end I `n` stories below end J. `LINEASSIGN name story ...` puts end J of a line on a story.
    """
    levels = {name_key(story["name"]): level for level, story in enumerate(stories)}
    plan = {name_key(point.text(0)): point for point in model["POINT"]}
    lines = {name_key(line.text(0)): line for line in model["LINE"]}
    points: dict[tuple[str, int], ExportRow] = {}

    def point_at(line: E2kStatement, at: int, level: int) -> ExportRow:
        key = name_key(line.text(at))
        if key not in plan:
            raise error("export.e2k.unknown_point", line.place(), name=line.text(at))
        if (key, level) not in points:
            points[key, level] = _point_on(stories[level], plan[key], system)
        return points[key, level]

    members = []
    for assigned in model.merged("LINEASSIGN", names=2):
        label, story = assigned.text(0), assigned.text(1)
        if name_key(label) not in lines:
            raise error("export.e2k.unknown_line", assigned.place(), name=label)
        if name_key(story) not in levels:
            raise error("export.e2k.unknown_story", assigned.place(), name=story)
        line, upper = lines[name_key(label)], levels[name_key(story)]
        lower = upper - int(line.number(4))
        if not 0 <= lower <= upper:
            raise error("export.e2k.below_base", assigned.place(), name=label)
        ends = {"i": point_at(line, 2, lower), "j": point_at(line, 3, upper)}
        member = assigned.record(
            story=story,
            label=label,
            kind=line.text(1),
            section=assigned.text_of("SECTION"),
            angle=math.radians(assigned.number_of("ANG")) if assigned.has("ANG") else 0.0,
            offset_i=assigned.number_of("LENGTHOFFI") * system.length,
            offset_j=assigned.number_of("LENGTHOFFJ") * system.length,
        )
        members.append(member | {f"{axis}{end}": point[axis] for end, point in ends.items() for axis in "xyz"})
    return members, list(points.values())


def _point_on(story: ExportRow, point: E2kStatement, system: UnitSystem) -> ExportRow:
    drop = point.number(3) * system.length if len(point.words) > 3 else 0.0
    return point.record(
        story=story["name"],
        label=point.text(0),
        x=point.number(1) * system.length,
        y=point.number(2) * system.length,
        z=story["elevation"] - drop,
    )


def _patterns_and_cases(model: E2kStatements) -> tuple[list[ExportRow], list[ExportRow]]:
    patterns = [each.record(name=each.text(0), load=each.text_of("TYPE")) for each in model.merged("LOADPATTERN")]
    loads = {name_key(pattern["name"]): pattern["load"] for pattern in patterns}
    cases = []
    for case in model.merged("LOADCASE"):
        if case.has("SELFWEIGHT"):  # in ETABS 9 a static case is its own pattern
            pattern = case.record(name=case.text(0), load=case.text_of("TYPE"))
            patterns.append(pattern)
            cases.append(pattern | {"type": "Linear Static"})
        else:
            load = _only_load(case, loads)
            cases.append(case.record(name=case.text(0), type=case.text_of("TYPE"), load=load))
    cases += [case.record(name=case.text(0), type="Response Spectrum") for case in model.merged("RSCASE")]
    return patterns, cases


def _only_load(case: E2kStatement, loads: dict[str, str]) -> str:
    """Returns the type of load that all the patterns of a case have, or nothing if they differ."""
    patterns = [case.text(at + 1) for at, key in enumerate(case.words) if key == "LOADPAT"]
    types = {loads.get(name_key(pattern), "") for pattern in patterns}
    return types.pop() if len(types) == 1 else ""


def _combinations(model: E2kStatements) -> list[ExportRow]:
    """Returns a row for each term, and one without a case for a combination that has no terms."""
    rows: list[ExportRow] = []
    for combination in model.merged("COMBO"):
        about = combination.record(name=combination.text(0), type=combination.text_of("TYPE"))
        rows += [about | term for term in _terms(combination)] or [about]
    return rows


def _terms(combination: E2kStatement) -> list[ExportRow]:
    terms: list[ExportRow] = []
    for at, (key, following) in enumerate(zip(combination.words, [*combination.words[1:], ""], strict=True)):
        line = combination.word_lines[at]
        if key in _TERM_KEYS and following.startswith('"'):
            terms.append({"line": line, "case": combination.text(at + 1)})
        elif key == "SF":
            if not terms or "factor" in terms[-1]:
                # A term of a rarer kind, such as `MODE 1`, is kept under those words.
                terms.append({"line": line, "case": f"{combination.text(at - 2)} {combination.text(at - 1)}"})
            terms[-1]["factor"] = combination.number(at + 1)
    return terms

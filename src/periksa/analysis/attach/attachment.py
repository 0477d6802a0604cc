"""An analysis model beside the design that names it."""

from pathlib import Path

import numpy as np

from periksa.analysis.attach.case_mapping import roles_of
from periksa.analysis.attach.forces import Forces
from periksa.analysis.attach.frame import Frame
from periksa.analysis.attach.input_mapping import FEEDS, SECTION_SIZES
from periksa.analysis.attach.joints import ENDS, depth_along_x, find_joints
from periksa.analysis.attach.member_types import described, roster, spread
from periksa.analysis.attach.model_members import ModelMembers, frame_members, storeys_of, wall_members
from periksa.analysis.attach.model_values import ModelValues
from periksa.analysis.attach.notes import Notes
from periksa.analysis.attach.seismic import Seismic
from periksa.analysis.attach.settings import read_settings
from periksa.analysis.export_table import name_key
from periksa.analysis.model import UNKNOWN
from periksa.analysis.reading import read_exports
from periksa.common.arrays import Floats, Mask, Rows
from periksa.common.diagnostics import Problems
from periksa.common.files import Progress
from periksa.design.design import Design
from periksa.design.forms import Form, form_of, selectors
from periksa.design.model_keys import ANALYSIS, STOREYS
from periksa.design.reader import DesignOutline
from periksa.design.tables import PLACEHOLDER
from periksa.design.tree import Entry
from periksa.language.statements import Role
from periksa.rulebook.types import NONE

_SEISMIC_TABLES = ("drifts", "story_forces", "base_reactions", "modes")


def read_model(outline: DesignOutline, folder: Path, problems: Problems, progress: Progress | None) -> "Attachment":
    return Attachment(outline, folder, problems, progress)


class Attachment:
    def __init__(self, outline: DesignOutline, folder: Path, problems: Problems, progress: Progress | None) -> None:
        entries, book, elements, decimals = (
            outline.written.entries,
            outline.written.book,
            outline.elements,
            outline.decimals,
        )
        self._kinds, self._problems, self._notes = book.kinds.by_name, problems, Notes()
        self._settings = settings = read_settings(entries[ANALYSIS], folder, entries.get("decimal"), decimals)
        self._model = model = read_exports(settings.files, settings.units, settings.decimal, progress)
        self.files = settings.files
        self._roles = roles_of(model, settings, book.kinds.cases)
        self._frame = Frame(model.members)
        beam = self._kinds["beam"]
        self._members = frame_members(self._frame, self._notes, self._called_beams(elements[beam], form_of(book, beam)))
        self._joints = find_joints(self._frame, self._members["beam"], self._members["column"], self._notes)
        self._members |= {"joint": self._joints.population} | wall_members(model)
        self._is_seismic = any(rule.kind.element.short == "storey" and rule.role is Role.CHECK for rule in book.rules)
        if self._is_seismic:
            self._add_storeys(elements[self._kinds["storey"]])
        self._keep_names_apart()

        storeys = model.stories.names["name"].tolist()
        self._rosters = {
            kind: roster(elements[kind], form_of(book, kind), members, storeys, problems)
            for kind, members in ((self._kinds[name], members) for name, members in self._members.items())
        }
        names = {kind: [each.key.text for each in listed] for kind, listed in elements.items()}
        names |= {kind: each.names for kind, each in self._rosters.items()}
        self.rows = {kind: {name: row for row, name in enumerate(each)} for kind, each in names.items()}

    def spread_types(self, design: Design) -> None:
        design.tables = spread(design.tables, self._rosters, self._problems)
        supplies, joints, catalogue = ModelValues(design, self._notes), self._joints, design.tables.catalogue
        joint, side = self._kinds["joint"], self._kinds["joint.side"]
        supplies.enter(joint, "below", self._rows("joint"), self._referred("column", joints.below))
        supplies.enter(joint, "above", self._rows("joint"), self._referred("column", joints.above))
        sides = np.arange(len(design.tables[side]))[len(design.tables[side]) - len(joints.beams) :]
        supplies.enter(side, "beam", sides, self._referred("beam", joints.beams))
        supplies.enter(side, "end", sides, np.array([catalogue.code(end) for end in ENDS], float)[joints.ends])

    def add_values(self, design: Design) -> None:
        supplies, notes = ModelValues(design, self._notes), self._notes
        crossed = self._crossed_columns(supplies)
        for name, members in self._members.items():
            for input, values in members.facts.items():
                supplies.enter(self._kinds[name], input, self._rows(name), values, input in SECTION_SIZES)
        if len(self._model.stories) and self._members["beam"] and self._members["column"]:
            supplies.flag(design.book.kinds.building, "modelled", np.zeros(1, np.intp))
        if self._is_seismic:
            Seismic(self._model, self._roles, supplies).supply()
        fed = [
            Forces(
                self._kinds[name],
                members,
                self._rosters[self._kinds[name]].first,
                crossed if name == "column" else np.zeros(len(members), np.bool_),
                self._model,
                self._frame,
                self._settings,
                self._roles,
                supplies,
            )
            for name, members in self._members.items()
            if name in FEEDS and members
        ]
        for name in (name for name, members in self._members.items() if name in FEEDS and members):
            supplies.flag(self._kinds[name], "forces_imported", self._untyped_rows(name, design))
        design.tables = design.tables.replaced({kind: table for each in fed for kind, table in each.tables().items()})
        self._note_cases(fed)
        for text in self._model.notes:
            notes.say("doubt", text=text)
        unused = (UNKNOWN, "reactions", *(() if self._is_seismic else _SEISMIC_TABLES))
        titles = (each.title or each.place for each in self._model.found if each.kind in unused)
        notes.about("unread", list(dict.fromkeys(titles)))
        design.notes += notes

    def _called_beams(self, written: list[Entry], form: Form) -> Mask:
        """The members that the design calls beams by section, label or name, for when the model does not say."""
        table = self._model.members
        called = table.names["name"].among(*(each.key.text for each in written if not selectors(each, form)))
        if table.names["kind"].among("beam", "column").all():
            return called
        members = ModelMembers.of(table, np.ones(len(table), np.bool_))
        for chosen in (selectors(each, form) for each in written):
            chosen.pop(STOREYS, None)
            with Problems().caught():  # the roster will say what is wrong with a name
                called |= bool(chosen) and described(chosen, "beam", members, ())
        return called

    def _add_storeys(self, written: list[Entry]) -> None:
        """A design that lists storeys of its own keeps them, since their order and their base are its to say."""
        storeys = storeys_of(self._model)
        known = set(map(name_key, storeys.names))
        if unknown := [each.key.text for each in written if name_key(each.key.text) not in known]:
            self._notes.about("own_storeys", unknown if storeys else ())
        else:
            self._members["storey"] = storeys

    def _keep_names_apart(self) -> None:
        """A pier may have the label of a spandrel or of a column."""
        taken = set[str]()
        for name, members in self._members.items():
            members.names = [f"{each} ({name})" if each in taken else each for each in members.names]
            taken.update(members.names)

    def _crossed_columns(self, supplies: ModelValues) -> Mask:
        """The columns whose `b` is the model's depth. They are the same section, so its forces must follow it."""
        columns, rows = self._members["column"], self._rows("column")
        b, h = (supplies.given(self._kinds["column"], name)[rows] for name in "bh")
        width, depth = columns.facts["b"], columns.facts["h"]
        straight, crossed = (np.fmax(abs(b - x), abs(h - y)) <= 1 for x, y in ((width, depth), (depth, width)))
        is_crossed: Mask = crossed & ~straight
        self._notes.about("crossed", columns.named(is_crossed))
        columns.facts |= {"b": np.where(is_crossed, depth, width), "h": np.where(is_crossed, width, depth)}
        in_joints = np.isin(np.arange(len(columns)), [self._joints.below, self._joints.above])
        turned = depth_along_x(self._frame)[columns.members] != is_crossed
        columns.facts["turned"] = np.where(in_joints, turned, np.nan)
        return is_crossed

    def _note_cases(self, fed: list[Forces]) -> None:
        factored, combined, present = (
            list(dict.fromkeys(name for each in fed for name in getattr(each, role)))
            for role in ("factored", "combined", "present")
        )
        self._notes.about("factored", factored)
        for load, names in self._roles.loads.items():
            self._notes.about("combined", [name for name in names if name in combined], load=load)
        used = set(map(name_key, (*factored, *combined)))
        self._notes.about("cases_left_out", [name for name in present if name_key(name) not in used])
        if used and len(self._model.forces):
            self._notes.say("components_left_out")

    def _rows(self, name: str) -> Rows:
        members: ModelMembers = self._members[name]
        return self._rosters[self._kinds[name]].first + np.arange(len(members))

    def _untyped_rows(self, name: str, design: Design) -> Rows:
        """The model's members for which the design lists no forces or loads of its own."""
        element, tables = self._kinds[name], design.tables
        listed = (kind for kind in element.family() if kind.is_rows)
        typed = [tables.ancestors(kind, element)[tables[kind].cases != PLACEHOLDER] for kind in listed]
        return np.setdiff1d(self._rows(name), np.concatenate(typed))

    def _referred(self, name: str, positions: Rows) -> Floats:
        return np.where(positions < 0, NONE, self._rosters[self._kinds[name]].first + positions).astype(float)

"""Turns the model's force tables into rows of the design's own."""

from dataclasses import dataclass, replace

import numpy as np

from periksa.analysis.attach.case_mapping import Roles, is_gravity, not_mapped
from periksa.analysis.attach.forces.envelopes import Ranges, Variant, ranges_of
from periksa.analysis.attach.forces.factored_rows import ForceRows, paired_rows
from periksa.analysis.attach.forces.unfactored_rows import load_rows
from periksa.analysis.attach.forces.zones import Placed, in_zones, with_far_ends
from periksa.analysis.attach.frames.frame import NO_MEMBER, Frame
from periksa.analysis.attach.model_members import ModelMembers
from periksa.analysis.attach.model_values import ModelValues
from periksa.analysis.attach.service_combinations import service_combinations
from periksa.analysis.attach.settings import AnalysisSettings
from periksa.analysis.export_table import ExportTable, TextColumn, name_key
from periksa.analysis.model import Model
from periksa.common.arrays import Mask, Rows
from periksa.common.diagnostics import error
from periksa.common.messages import Message
from periksa.design.design import first_few
from periksa.design.export_rules.cases import case_rules
from periksa.design.export_rules.files import members_by_kind
from periksa.design.export_rules.frames import frame_rules
from periksa.design.tables import PLACEHOLDER, Table
from periksa.rulebook.kinds import CASE, Kind

_LOCATIONS = {"pier_forces": ("bottom", "top"), "spandrel_forces": ("left", "right")}
_UPRIGHT = np.cos(np.radians(1))


@dataclass
class Forces:
    """The model's forces on one kind of element.

    Of the cases `present` in them, the `factored` are checked as they are, and the rules combine the `combined`.
    """

    element: Kind
    members: ModelMembers
    first_row: int  # the design's row of the first member
    is_crossed: Mask  # for each of `members`: the design gives its sides the other way round
    model: Model
    frame: Frame
    settings: AnalysisSettings
    roles: Roles
    values: ModelValues

    def __post_init__(self) -> None:
        self._design = self.values.design
        self._inputs = members_by_kind()[self.element.short]
        self._table_name = self._inputs.source.forces
        self._results: ExportTable = getattr(self.model, self._table_name)
        self._kind = next(kind for kind in self.element.family() if kind.key == "forces")
        self._position = self._positions()
        self._is_own: Mask = (self._position >= 0)[self._results["member"]]  # for each row of the results
        cases = self._results.names["case"]
        self.present = TextColumn(cases.codes[self._is_own], cases.values).used()
        self.factored, self.combined = self._chosen_cases()

    def tables(self) -> dict[Kind, Table]:
        """Returns the design's tables of forces and of loads, with the model's rows added."""
        tables, usable = {}, self._is_own
        if self.factored:
            rows, has_combinations = self._factored_rows()
            tables[self._kind] = self._extended(self._kind, rows)
            # A member that the combinations left out must not pass on the load cases alone.
            usable = usable & has_combinations[self._results["member"]]
        if self.combined and self._kind.loads and self._rows_of(self.combined, usable).any():
            tables[self._kind.loads] = self._extended(self._kind.loads, self._load_rows(usable))
        return tables

    def _factored_rows(self) -> tuple[ForceRows, Mask]:
        """Returns the rows of the combinations, and which members of the model have any."""
        placed, parent, variants = self._placed(self.factored, self._is_own)
        ranges = placed.ranges
        if placed.needed is not None:
            ranges, parent = ranges.at(np.flatnonzero(placed.needed)), parent[placed.needed]
        rows, enveloped = paired_rows(ranges, parent, variants, self._inputs.both_ways)
        self.values.notes.about("model.paired", enveloped)
        if self._has_only_service_combinations():
            self.values.notes.about("model.only_service", self.factored, members=self._members_in_words())
            rows = _with_unknown_rows(rows)
        return rows, np.bincount(ranges.member, minlength=len(self._position)) > 0

    def _load_rows(self, usable: Mask) -> ForceRows:
        placed, parent, variants = self._placed(self.combined, usable)
        locations = _LOCATIONS.get(self._table_name, ())
        rows = load_rows(placed, parent, variants, self.roles, self._design.book.kinds.cases, locations)
        codes = np.array([self._design.tables.catalogue.code(name) for name in rows.names], float)
        return rows._replace(values=rows.values | {CASE: codes[rows.cases]})

    def _members_in_words(self) -> Message:
        return Message(f"model.kinds.{self.element.short}")

    def _rows_of(self, cases: list[str], usable: Mask) -> Mask:
        return usable & self._results.names["case"].among(*cases)

    def _positions(self) -> Rows:
        """Returns, for each row of the model's table of members, its position in `members`, or NO_MEMBER."""
        is_frame = self._table_name == "forces"
        position = np.full(len(self.frame.members) if is_frame else len(self.members), NO_MEMBER)
        position[self.members.model_rows] = np.arange(len(self.members))
        if not is_frame:
            return position
        # The reader has said which beams lie on their side. Their M3 and V2 do not act on the depth.
        is_on_its_side = self.frame.is_beam & (np.cos(self.frame.angle) < _UPRIGHT)
        return np.where(is_on_its_side, NO_MEMBER, position[self.frame.head])

    def _chosen_cases(self) -> tuple[list[str], list[str]]:
        """Returns the cases to check as factored, and those to combine."""
        present = set(map(name_key, self.present))
        factored = [name for name in self.roles.factored if name_key(name) in present]
        load_of = {name: load for load, names in self.roles.loads.items() for name in names}
        combined = [name for name in load_of if name_key(name) in present]
        if not combined or not self._kind.loads:
            return factored, []
        required = set(self._design.book.kinds.cases.required())
        if factored and not required <= {load_of[name] for name in combined}:
            return factored, []
        self._check_loads_are_whole(load_of, combined, stand_alone=not factored)
        return factored, combined

    def _check_loads_are_whole(self, load_of: dict[str, str], combined: list[str], stand_alone: bool) -> None:
        """Refuses a mapped case without forces, and forces without a mapping, since either would pass unseen."""
        cases = self._design.book.kinds.cases
        # Beside the model's own combinations, an earthquake case may be mapped for its drifts alone.
        needed = (name for name, load in load_of.items() if stand_alone or is_gravity(load, cases))
        if lacking := [name for name in needed if name not in combined]:
            span = self.roles.written[lacking[0]].span
            raise error("model.no_forces", span, members=self._members_in_words(), names=first_few(lacking))
        if stand_alone:
            combinations = (case for case in self.model.cases.records() if case["type"] in case_rules().cases.factored)
            known = {name_key(case["name"]) for case in combinations} | set(map(name_key, self.roles.written))
            if unmapped := [name for name in self.present if name_key(name) not in known]:
                raise not_mapped(unmapped, self.settings, cases)

    def _has_only_service_combinations(self) -> bool:
        """Tells whether no combination is factored, and the rules cannot make up for that from load cases."""
        if self.settings.combinations:
            return False
        service = service_combinations(self.model, self.factored)
        if len(service) < len(self.factored):
            return False
        accounted = set(map(name_key, (*self.combined, *self.roles.waived)))
        exported = set(map(name_key, self.present)) - set(map(name_key, self.factored))
        return not (self.combined and all((each.cases or exported) <= accounted for each in service))

    def _placed(self, cases: list[str], usable: Mask) -> tuple[Placed, Rows, list[Variant]]:
        """Returns the forces of these cases where they act, the design's parent row of each, and their variants."""
        ranges, variants = ranges_of(self._results, self._rows_of(cases, usable), self._inputs.forces)
        spelling = {name_key(name): name for name in cases}
        variants = [variant._replace(case=spelling[name_key(variant.case)]) for variant in variants]
        self._note_gaps(ranges, len(variants))
        self._uncross(ranges)
        assert self._kind.parent
        zones, known_inputs = self._kind.parent.places, self._design.book.names.of(self._kind)
        if zones:
            depths = self.values.given(self.element, frame_rules().end_zone.depth)[self.first_row + self._position]
            placed = in_zones(ranges, self.frame, depths, self.settings.end_zone)
        elif moments := [name for name in ranges.high if name + frame_rules().far_suffix in known_inputs]:
            placed = with_far_ends(ranges, moments)
        else:
            placed = Placed(ranges)
        element_rows = self.first_row + self._position[placed.ranges.member]
        return placed, element_rows * max(len(zones), 1) + placed.place, variants

    def _note_gaps(self, ranges: Ranges, variants: int) -> None:
        """Names the members that have some of the variants but not all."""
        counts = np.bincount(ranges.member[ranges.runs], minlength=len(self._position))
        is_short = (counts < variants) & (counts > 0)
        self.values.notes.about("model.fewer_cases", self.members.named(np.unique(self._position[is_short])))

    def _uncross(self, ranges: Ranges) -> None:
        """Swaps the forces about the two axes, for the members whose sides are swapped."""
        if not self.is_crossed.any():
            return
        rows = self.is_crossed[self._position[ranges.member]]
        input_of = {column: name for name, column in self._inputs.forces.items()}
        partners = {input_of[one]: input_of[other] for one, other in frame_rules().crossed.forces.items()}
        for side in ranges.sides:
            side |= {name: np.where(rows, side[partner], side[name]) for name, partner in partners.items()}

    def _extended(self, kind: Kind, rows: ForceRows) -> Table:
        """Returns the rows that the design lists, and then these."""
        table = self._design.tables[kind]
        added = {self.values.symbol(kind, name): each for name, each in rows.values.items()}
        assert table.cases is not None
        listed = int((table.cases != PLACEHOLDER).sum())  # placeholders come last
        self._design.supplied |= added.keys() - table.given.keys()

        def joined(before: np.ndarray | None, after: np.ndarray | None, blank: float) -> np.ndarray:
            if after is None:
                after = np.full(len(rows.parent), blank)
            if not listed:
                return after
            return np.concatenate([np.full(listed, blank) if before is None else before[:listed], after])

        station_names = table.station_names or [""]
        return replace(
            table,
            parent=joined(table.parent, rows.parent, 0),
            given={each: joined(table.given.get(each), added.get(each), np.nan) for each in table.given | added},
            names=[*table.names, *rows.names],
            cases=joined(table.cases, rows.cases + len(table.names), 0),
            stations=None if rows.stations is None else joined(table.stations, rows.stations + len(station_names), 0),
            station_names=[*station_names, *rows.station_names],
        )


def _with_unknown_rows(rows: ForceRows) -> ForceRows:
    """Adds a row of unknown forces to each parent, so that what fails still fails, and what passes is `missing`."""
    parents = np.unique(rows.parent)
    return ForceRows(
        np.concatenate([rows.parent, parents]),
        {name: np.concatenate([values, np.full(len(parents), np.nan)]) for name, values in rows.values.items()},
        np.concatenate([rows.cases, np.full(len(parents), len(rows.names))]),
        [*rows.names, "?"],
    )

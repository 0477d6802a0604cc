"""The model's force tables, as rows of the design's own."""

from dataclasses import dataclass, replace

import numpy as np

from periksa.analysis.attach.case_mapping import Roles, is_gravity, not_mapped
from periksa.analysis.attach.envelopes import Ranges, Variant, ranges_of
from periksa.analysis.attach.factored_rows import ForceRows, paired
from periksa.analysis.attach.frame import Frame
from periksa.analysis.attach.input_mapping import CROSSED, FAR, FEEDS
from periksa.analysis.attach.model_members import ModelMembers
from periksa.analysis.attach.model_values import ModelValues
from periksa.analysis.attach.service_combinations import service_combinations
from periksa.analysis.attach.settings import AnalysisSettings
from periksa.analysis.attach.unfactored_rows import load_rows
from periksa.analysis.attach.zones import Placed, in_zones, with_far_ends
from periksa.analysis.export_table import TextColumn, name_key
from periksa.analysis.model import Model
from periksa.common.arrays import Mask, Rows
from periksa.common.diagnostics import error
from periksa.design.design import first_few
from periksa.design.tables import PLACEHOLDER, Table
from periksa.rulebook.kinds import CASE, Kind

_LOCATIONS = {"pier_forces": ("bottom", "top"), "spandrel_forces": ("left", "right")}
_UPRIGHT = np.cos(np.radians(1))


@dataclass
class Forces:
    """Those of one kind of element."""

    element: Kind
    population: ModelMembers
    first: int  # the design's row of the first member
    crossed: Mask  # by member of the population: its sides are given the other way round
    model: Model
    frame: Frame
    settings: AnalysisSettings
    roles: Roles
    supplies: ModelValues

    def __post_init__(self) -> None:
        self._feed = FEEDS[self.element.short]
        self._results = getattr(self.model, self._feed.results)
        self._kind = next(kind for kind in self.element.family() if kind.key == "forces")
        self._position = self._positions()
        self._is_own = (self._position >= 0)[self._results["member"]]
        cases = self._results.names["case"]
        self.present = TextColumn(cases.codes[self._is_own], cases.values).used()
        self.factored, self.combined = self._chosen()

    def tables(self) -> dict[Kind, Table]:
        made, notes, kind = {}, self.supplies.notes, self._kind
        if self.factored:
            placed, parent, variants = self._placed(self.factored)
            if placed.needed is not None:
                placed, parent = Placed(placed.ranges.at(np.flatnonzero(placed.needed))), parent[placed.needed]
            rows, enveloped = paired(placed.ranges, parent, variants, self._feed.both_ways)
            notes.about("paired", enveloped)
            if service := self._service_alone():
                notes.about("only_service", service, kind=self.element.key or "")
                rows = _with_unknown_rows(rows)
            made[kind] = self._extended(kind, rows)
            # A member that the combinations left out must not pass on the load cases alone.
            is_combined = np.bincount(placed.ranges.member, minlength=len(self._position)) > 0
            self._is_own = self._is_own & is_combined[self._results["member"]]
        if self.combined and kind.loads and (self._is_own & self._results.names["case"].among(*self.combined)).any():
            cases, locations = self.supplies.design.book.kinds.cases, _LOCATIONS.get(self._feed.results, ())
            rows = load_rows(*self._placed(self.combined), self.roles, cases, locations)
            codes = np.array([self.supplies.design.tables.catalogue.code(name) for name in rows.names], float)
            made[kind.loads] = self._extended(kind.loads, rows._replace(values=rows.values | {CASE: codes[rows.cases]}))
        return made

    def _positions(self) -> Rows:
        """For each member of the model, its place in the population, or -1."""
        is_frame = self._feed.results == "forces"
        position = np.full(len(self.frame.members) if is_frame else len(self.population), -1)
        position[self.population.members] = np.arange(len(self.population))
        if not is_frame:
            return position
        # The reader has said which beams lie on their side. Their M3 and V2 do not act on the depth.
        return np.where(self.frame.is_beam & (np.cos(self.frame.angle) < _UPRIGHT), -1, position[self.frame.head])

    def _chosen(self) -> tuple[list[str], list[str]]:
        """Loads that stand alone must be whole, since a case left out would pass unseen."""
        roles, cases = self.roles, self.supplies.design.book.kinds.cases
        present = {name_key(name): name for name in self.present}
        factored = [name for name in roles.factored if name_key(name) in present]
        loads = {name: load for load, names in roles.loads.items() for name in names}
        combined = [name for name in loads if name_key(name) in present]
        if not combined or not self._kind.loads:
            return factored, []
        if factored and not set(cases.required()) <= {loads[name] for name in combined}:
            return factored, []
        # Beside the model's own combinations, an earthquake case may be mapped for its drifts alone.
        needed = (name for name, load in loads.items() if not factored or is_gravity(load, cases))
        if lacking := [name for name in needed if name not in combined]:
            cause = f"the exports hold no forces on {self.element.key} for {first_few(lacking)}"
            raise error(cause, roles.written[lacking[0]].span, "export the forces of every case that is mapped")
        known = {name_key(each["name"]) for each in self.model.cases.records() if each["type"] == "combination"}
        known |= set(map(name_key, roles.written))
        if not factored and (unmapped := [name for key, name in present.items() if key not in known]):
            raise not_mapped(unmapped, self.settings, cases)
        return factored, combined

    def _service_alone(self) -> list[str]:
        """The combinations, if none of them is factored and the rules cannot make up for that from load cases."""
        service = [] if self.settings.combinations else service_combinations(self.model, self.factored)
        if len(service) < len(self.factored):
            return []
        accounted = set(map(name_key, (*self.combined, *self.roles.waived)))
        exported = set(map(name_key, self.present)) - set(map(name_key, self.factored))
        is_whole = self.combined and all((each.cases or exported) <= accounted for each in service)
        return [] if is_whole else self.factored

    def _placed(self, cases: list[str]) -> tuple[Placed, Rows, list[Variant]]:
        chosen, names = self._is_own & self._results.names["case"].among(*cases), self.supplies.design.book.names
        ranges, variants = ranges_of(self._results, chosen, self._feed.forces)
        spelt = {name_key(name): name for name in cases}
        variants = [variant._replace(case=spelt[name_key(variant.case)]) for variant in variants]
        self._note_gaps(ranges, len(variants))
        self._uncross(ranges)
        assert self._kind.parent
        if places := self._kind.parent.places:
            depths = self.supplies.given(self.element, "h")[self.first + self._position]
            placed = in_zones(ranges, self.frame, depths, self.settings.end_zone)
        elif moments := [name for name in ranges.high if name + FAR in names.of(self._kind)]:
            placed = with_far_ends(ranges, moments)
        else:
            placed = Placed(ranges)
        parent = (self.first + self._position[placed.ranges.member]) * max(len(places), 1) + placed.place
        return placed, parent, variants

    def _note_gaps(self, ranges: Ranges, variants: int) -> None:
        counts = np.bincount(ranges.member[ranges.runs], minlength=len(self._position))
        is_short = (counts < variants) & (counts > 0)
        self.supplies.notes.about("fewer_cases", self.population.named(np.unique(self._position[is_short])))

    def _uncross(self, ranges: Ranges) -> None:
        if self.crossed.any():
            rows, inputs = self.crossed[self._position[ranges.member]], self._feed.forces
            by_column = {column: name for name, column in inputs.items()}
            for side in ranges.sides:
                side |= {
                    name: np.where(rows, side[by_column[CROSSED[column]]], side[name])
                    for name, column in inputs.items()
                    if column in CROSSED
                }

    def _extended(self, kind: Kind, rows: ForceRows) -> Table:
        """The rows that the design lists, and then these."""
        design = self.supplies.design
        table = design.tables[kind]
        added = {self.supplies.symbol(kind, name): each for name, each in rows.values.items()}
        assert table.cases is not None
        own = int((table.cases != PLACEHOLDER).sum())  # placeholders come last
        design.supplied |= added.keys() - table.given.keys()

        def both(before: np.ndarray | None, after: np.ndarray | None, blank: float) -> np.ndarray:
            after = np.full(len(rows.parent), blank) if after is None else after
            return np.concatenate([np.full(own, blank) if before is None else before[:own], after]) if own else after

        named = table.station_names or [""]
        return replace(
            table,
            parent=both(table.parent, rows.parent, 0),
            given={each: both(table.given.get(each), added.get(each), np.nan) for each in table.given | added},
            names=[*table.names, *rows.names],
            cases=both(table.cases, rows.cases + len(table.names), 0),
            stations=None if rows.stations is None else both(table.stations, rows.stations + len(named), 0),
            station_names=[*named, *rows.station_names],
        )


def _with_unknown_rows(rows: ForceRows) -> ForceRows:
    """What fails under these rows still fails, and what passes is `missing`."""
    parents = np.unique(rows.parent)
    return ForceRows(
        np.concatenate([rows.parent, parents]),
        {name: np.concatenate([values, np.full(len(parents), np.nan)]) for name, values in rows.values.items()},
        np.concatenate([rows.cases, np.full(len(parents), len(rows.names))]),
        [*rows.names, "?"],
    )

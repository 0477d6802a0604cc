"""Enters the model's drifts, storey forces, modes and base shear as inputs of the storeys and the building."""

import numpy as np

from periksa.analysis.attach.case_mapping import Roles, is_gravity
from periksa.analysis.attach.model_values import ModelValues
from periksa.analysis.export_table import ExportTable, name_key
from periksa.analysis.model import Model
from periksa.common.arrays import Floats, Mask, Rows
from periksa.design.export_rules.building import SeismicDirection, TakenInput, building_rules


class Seismic:
    """A model's seismic results beside a design. An `axis` is `x` or `y`."""

    def __init__(self, model: Model, roles: Roles, values: ModelValues) -> None:
        self._model, self._roles, self._values = model, roles, values
        self._rules = building_rules()
        self._kinds = values.design.book.kinds.by_name
        self._storeys = values.design.tables[self._kinds["storey"]].names
        self._at_foot = model.story_forces.where(~model.story_forces.names["location"].among("top"))

    def add_values(self) -> None:
        """Enters all that the model has, and notes which cases it comes from and which results are not used."""
        methods = set()
        for axis, direction in self._rules.directions.items():
            self._add_modes(axis, direction)
            if load := self._chosen_load(axis, direction):
                cases = self._roles.loads[load]
                self._add_drifts(axis, cases)
                self._add_shears(axis, direction, cases)
                self._values.notes.about("model.seismic_cases", cases, direction=axis)
                methods.add(direction.cases[load])
        self._add_method(methods)
        self._add_vertical_load()
        self._note_unknown_storeys()

    def _chosen_load(self, axis: str, direction: SeismicDirection) -> str | None:
        """Returns the first of the direction's loads that has results, or notes that none is mapped."""
        results = (self._model.drifts, self._at_foot, self._model.base_reactions)
        for load in direction.cases:
            cases = self._roles.loads.get(load, [])
            if any(table.names["case"].among(*cases).any() for table in results):
                return load
        if any(map(len, results)):
            self._values.notes.add("model.seismic_unmapped", direction=axis, cases=list(direction.cases))
        return None

    def _add_method(self, used: set[str]) -> None:
        building = self._rules.building
        if method := next((each for each in building.methods if each in used), None):
            code = np.array([self._values.design.tables.catalogue.code(method)], float)
            self._values.enter(self._kinds["building"], building.method, np.zeros(1, np.intp), code)

    def _add_modes(self, axis: str, direction: SeismicDirection) -> None:
        all_modes = self._model.modes
        periods, total_masses = [], []
        for case in all_modes.names["case"].used():
            modes = all_modes.where(all_modes.names["case"].among(case))
            masses = modes[direction.mass]
            if (masses > 0).any():
                periods.append(modes["period"][np.nanargmax(masses)])
                total = np.fmax(np.fmax.reduce(modes[direction.mass_sum]), np.nansum(masses))
                total_masses.append(min(total, 1))
        if periods:
            self._add_to_building(axis, self._rules.building.period, np.array(periods))
            self._add_to_building(axis, self._rules.building.modal_mass, np.array(total_masses))

    def _add_drifts(self, axis: str, cases: list[str]) -> None:
        values, inputs, drifts = self._values, self._rules.storey, self._model.drifts
        kind, rows = self._kinds["storey.direction"], self._storey_rows(axis)
        along = drifts.names["case"].among(*cases) & drifts.names["direction"].among(axis)
        heights = values.given(self._kinds["storey"], inputs.height)
        for taken in (inputs.drift_max, inputs.drift_at_centre):
            drift = self._by_storey(drifts, "drift", along, taken) * heights
            for name in taken.unless:
                drift[~np.isnan(values.given(kind, name)[rows])] = np.nan
            values.enter(kind, taken.input, rows, drift)
            if taken is inputs.drift_at_centre and not np.isnan(drift).all():
                values.notes.add("model.greatest_drift")

    def _add_shears(self, axis: str, direction: SeismicDirection, cases: list[str]) -> None:
        """Enters each storey's shear, and the base shear: from the base reactions, or else the lowest storey."""
        forces, base, shear = self._at_foot, self._model.base_reactions, self._rules.storey.shear
        of_cases = forces.names["case"].among(*cases)
        shears = self._by_storey(forces, direction.storey_shear, of_cases, shear)
        self._values.enter(self._kinds["storey.direction"], shear.input, self._storey_rows(axis), shears)

        base_shears = base[direction.base_shear][base.names["case"].among(*cases)]
        if not len(base_shears):
            lowest = self._model.stories.where(self._model.stories["height"] > 0).names["name"].tolist()[:1]
            base_shears = forces[direction.storey_shear][of_cases & forces.names["story"].among(*lowest)]
        if len(base_shears):
            # The results already hold whatever factor the design says was applied.
            kind, inputs = self._kinds["building.direction"], self._rules.building
            scale = np.nan_to_num(self._values.given(kind, inputs.scale)[kind.places.index(axis)], nan=1)
            self._add_to_building(axis, inputs.base_shear, np.abs(base_shears) / scale)

    def _add_vertical_load(self) -> None:
        loads, inputs, forces = self._roles.loads, self._rules.storey, self._at_foot
        gravity = [load for load in loads if is_gravity(load, self._values.design.book.kinds.cases)]
        if gravity and all(load in loads for load in inputs.vertical_needs):
            terms = [
                self._by_storey(forces, inputs.vertical_column, forces.names["case"].among(case), inputs.vertical_load)
                for load in gravity
                for case in loads[load]
            ]
            storeys = np.arange(len(self._storeys))
            self._values.enter(self._kinds["storey"], inputs.vertical_load.input, storeys, np.sum(terms, axis=0))

    def _note_unknown_storeys(self) -> None:
        known = set(map(name_key, self._storeys))
        in_results = dict.fromkeys([*self._model.drifts.names["story"].used(), *self._at_foot.names["story"].used()])
        self._values.notes.about("model.storeys_unknown", [name for name in in_results if name_key(name) not in known])

    def _add_to_building(self, axis: str, taken: TakenInput, results: Floats) -> None:
        kind = self._kinds["building.direction"]
        value = results.max() if taken.takes_greatest else results.min()
        self._values.enter(kind, taken.input, np.array([kind.places.index(axis)]), np.array([value]))

    def _storey_rows(self, axis: str) -> Rows:
        axes = self._kinds["storey.direction"].places
        return np.arange(len(self._storeys)) * len(axes) + axes.index(axis)

    def _by_storey(self, table: ExportTable, column: str, rows: Mask, taken: TakenInput) -> Floats:
        """Returns, for each of the design's storeys, the least or the greatest magnitude among these rows."""
        names = table.names["story"]
        extremes = np.full(len(names.values), np.nan)
        keep = np.fmax if taken.takes_greatest else np.fmin
        keep.at(extremes, names.codes[rows], np.abs(table[column][rows]))
        by_name = dict(zip(map(name_key, names.values), extremes, strict=True))
        return np.array([by_name.get(name_key(storey), np.nan) for storey in self._storeys], float)

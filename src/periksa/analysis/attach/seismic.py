"""Enters the model's drifts, storey forces, modes and base shear as inputs of the storeys and the building."""

from functools import cached_property

import numpy as np

from periksa.analysis.attach.case_mapping import Roles, cases_on_members
from periksa.analysis.attach.combinations.case_loads import case_loads
from periksa.analysis.attach.combinations.definitions import Definitions
from periksa.analysis.attach.model_values import ModelValues
from periksa.analysis.attach.storeys.loads import StoreyLoads
from periksa.analysis.attach.storeys.results import StoreyResults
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
        self._storeys = StoreyResults(values.design.tables[self._kinds["storey"]].names)
        self._at_foot = model.story_forces.where(~model.story_forces.names["location"].among("top"))
        others = (model.torsion_ratios, model.story_stiffness, model.centre_displacements)
        self._by_storey = (model.drifts, self._at_foot, *others)

    def add_values(self) -> None:
        """Enters all that the model has, and notes which cases it comes from and which results are not used."""
        methods, sway = set(), []
        for axis, direction in self._rules.directions.items():
            self._add_modes(axis, direction)
            on_members = [load for load in direction.cases if load in self._loads_on_members]
            load = self._chosen_load(axis, direction, on_members)
            if designed_for := next(iter(on_members), load):
                methods.add(direction.cases[designed_for])
            if load:
                self._add_results(axis, direction, load)
            sway.append(self._sway(axis))
        self._add_method(methods)
        loads = StoreyLoads(self._model, self._roles, self._values, self._at_foot)
        loads.add_values()
        loads.add_stability(sway)
        self._note_unknown_storeys()

    @cached_property
    def _loads_on_members(self) -> set[str]:
        """The loads that the members are checked for: in the model's combinations, or mapped for the rules'."""
        model, roles, definitions = self._model, self._roles, Definitions(self._model)
        exported = set(map(name_key, cases_on_members(model)))
        found = case_loads(model, definitions, roles, self._values.design.book.kinds.cases)
        mapped = (name for names in roles.loads.values() for name in names)
        checked = [name for name in (*roles.factored, *mapped) if name_key(name) in exported]
        return {found.loads.get(case, "") for case in definitions.cases_in(*checked)}

    def _chosen_load(self, axis: str, direction: SeismicDirection, on_members: list[str]) -> str | None:
        """Returns the first load that has results, with those on the members first; or notes that none is mapped."""
        results = (*self._by_storey, self._model.base_reactions)
        for load in (*on_members, *direction.cases):
            cases = self._roles.loads.get(load, [])
            if any(table.names["case"].among(*cases).any() for table in results):
                return load
        if any(map(len, results)):
            self._values.notes.add("model.seismic_unmapped", direction=axis, cases=list(direction.cases))
        return None

    def _add_results(self, axis: str, direction: SeismicDirection, load: str) -> None:
        cases, inputs, centres = self._roles.loads[load], self._rules.storey, self._model.centre_displacements
        at_centre = self._taken(
            centres, direction.displacement, centres.names["case"].among(*cases), inputs.displacement
        )
        is_exact = direction.cases[load] in inputs.drift_from_displacement and not np.isnan(at_centre).any()
        if is_exact:  # entered first, the displacements give the drift
            self._enter(axis, inputs.displacement.input, at_centre)
        self._add_drifts(axis, cases)
        if not is_exact:
            self._add_peak_displacements(axis, at_centre)
        self._add_torsion(axis, cases)
        self._add_shears(axis, direction, cases)
        self._values.notes.about("model.seismic_cases", cases, direction=axis)

    def _add_method(self, used: set[str]) -> None:
        building = self._rules.building
        if method := next((each for each in building.methods if each in used), None):
            self._values.enter_words(self._kinds["building"], building.method, np.zeros(1, np.intp), [method])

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
        """Enters the greatest drift of each storey: from the story drifts, or else from the table of torsion."""
        inputs, drifts, torsion = self._rules.storey, self._model.drifts, self._model.torsion_ratios
        heights = self._values.given(self._kinds["storey"], inputs.height)
        in_torsion = _along(torsion, axis, cases) & torsion.names["of"].among("drift")
        for taken in (inputs.drift_max, inputs.drift_at_centre):
            drift = self._taken(drifts, "drift", _along(drifts, axis, cases), taken) * heights
            drift = np.where(np.isnan(drift), self._taken(torsion, "max", in_torsion, taken), drift)
            for name in taken.unless:
                drift[~np.isnan(self._given(axis, name))] = np.nan
            self._enter(axis, taken.input, drift)
            if taken is inputs.drift_at_centre and not np.isnan(drift).all():
                self._values.notes.add("model.greatest_drift")

    def _add_peak_displacements(self, axis: str, at_centre: Floats) -> None:
        """Enters displacements whose differences are less than the drifts, and notes where the rules must use them."""
        inputs = self._rules.storey
        is_only_source = np.isnan([self._given(axis, name) for name in inputs.drift_at_centre.unless]).all(axis=0)
        if (is_only_source & ~np.isnan(at_centre)).any():
            self._values.notes.add("storey_results.peak_displacements", direction=axis)
        self._enter(axis, inputs.displacement.input, at_centre)

    def _add_torsion(self, axis: str, cases: list[str]) -> None:
        """Enters the greatest ratio of each storey, with the mean that gives it at the greatest of the end values."""
        table = self._model.torsion_ratios
        for measure, inputs in self._rules.storey.torsion.items():
            rows = _along(table, axis, cases) & table.names["of"].among(measure) & (table["max"] != 0)
            ratio = np.maximum(self._storeys.extreme(table, "ratio", rows), 1)
            greatest = self._storeys.extreme(table, "max", rows)
            for name, values in zip(inputs, (ratio, greatest, greatest / ratio), strict=True):
                if name:
                    self._enter(axis, name, values)

    def _add_shears(self, axis: str, direction: SeismicDirection, cases: list[str]) -> None:
        """Enters each storey's shear and stiffness, and the base shear: that of the base, or of the lowest storey."""
        forces, base, inputs = self._at_foot, self._model.base_reactions, self._rules.storey
        of_cases, table = forces.names["case"].among(*cases), self._model.story_stiffness
        is_stiff = table.names["case"].among(*cases) & (table[direction.stiffness] > 0)  # ETABS writes 0 for no value
        self._enter(axis, inputs.stiffness.input, self._taken(table, direction.stiffness, is_stiff, inputs.stiffness))
        shears = self._taken(forces, direction.storey_shear, of_cases, inputs.shear)
        shears = np.where(
            np.isnan(shears), self._taken(table, direction.stiffness_shear, is_stiff, inputs.shear), shears
        )
        self._enter(axis, inputs.shear.input, shears)

        base_shears = base[direction.base_shear][base.names["case"].among(*cases)]
        if not len(base_shears):
            lowest = self._model.stories.where(self._model.stories["height"] > 0).names["name"].tolist()[:1]
            base_shears = forces[direction.storey_shear][of_cases & forces.names["story"].among(*lowest)]
        if len(base_shears):
            # The results already hold whatever factor the design says was applied.
            kind, building = self._kinds["building.direction"], self._rules.building
            scale = np.nan_to_num(self._values.given(kind, building.scale)[kind.places.index(axis)], nan=1)
            self._add_to_building(axis, building.base_shear, np.abs(base_shears) / scale)

    def _sway(self, axis: str) -> Floats:
        """Returns each storey's drift ratio over its shear."""
        inputs = self._rules.storey
        steps = np.abs(np.diff(self._given(axis, inputs.displacement.input), prepend=0))
        drift = self._given(axis, inputs.drift_at_centre.input)
        heights = self._values.given(self._kinds["storey"], inputs.height)
        return np.where(np.isnan(drift), steps, drift) / heights / self._given(axis, inputs.shear.input)

    def _note_unknown_storeys(self) -> None:
        in_results = dict.fromkeys(name for table in self._by_storey for name in table.names["story"].used())
        base = self._model.stories.where(~(self._model.stories["height"] > 0)).names["name"]
        unknown = [name for name in in_results if self._storeys.position(name) < 0 and not base.among(name).any()]
        self._values.notes.about("model.storeys_unknown", unknown)

    def _add_to_building(self, axis: str, taken: TakenInput, results: Floats) -> None:
        kind = self._kinds["building.direction"]
        value = results.max() if taken.takes_greatest else results.min()
        self._values.enter(kind, taken.input, np.array([kind.places.index(axis)]), np.array([value]))

    def _taken(self, table: ExportTable, column: str, rows: Mask, taken: TakenInput) -> Floats:
        return self._storeys.extreme(table, column, rows, taken.takes_greatest)

    def _given(self, axis: str, name: str) -> Floats:
        return self._values.given(self._kinds["storey.direction"], name)[self._storey_rows(axis)]

    def _enter(self, axis: str, name: str, values: Floats) -> None:
        self._values.enter(self._kinds["storey.direction"], name, self._storey_rows(axis), values)

    def _storey_rows(self, axis: str) -> Rows:
        axes = self._kinds["storey.direction"].places
        return np.arange(len(self._storeys)) * len(axes) + axes.index(axis)


def _along(table: ExportTable, axis: str, cases: list[str]) -> Mask:
    return table.names["case"].among(*cases) & table.names["direction"].among(axis)

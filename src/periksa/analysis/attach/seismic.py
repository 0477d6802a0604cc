"""Drifts, storey forces, modes and base shear, as inputs of the storeys and the building."""

import numpy as np

from periksa.analysis.attach.case_mapping import Roles, is_gravity
from periksa.analysis.attach.input_mapping import DIRECTIONS, GRAVITY, Direction
from periksa.analysis.attach.model_values import ModelValues
from periksa.analysis.export_table import ExportTable, name_key
from periksa.analysis.model import Model
from periksa.common.arrays import Floats, Mask

_BUILDING = np.zeros(1, np.intp)


class Seismic:
    """Of several cases or steps in one direction, each input takes the least favourable."""

    def __init__(self, model: Model, roles: Roles, supplies: ModelValues) -> None:
        self._model, self._roles, self._supplies = model, roles, supplies
        self._kinds = supplies.design.book.kinds.by_name
        self._storeys = supplies.design.tables[self._kinds["storey"]].names
        self._at_foot = model.story_forces.where(~model.story_forces.names["location"].among("top"))

    def supply(self) -> None:
        methods = set()
        for name, direction in DIRECTIONS.items():
            self._modes(name, direction)
            results = (self._model.drifts, self._at_foot, self._model.base_reactions)
            for load, method in direction.cases.items():
                cases = self._roles.loads.get(load, [])
                if any(table.names["case"].among(*cases).any() for table in results):
                    self._shaken(name, direction, cases)
                    self._supplies.notes.about("seismic_cases", cases, direction=name)
                    methods.add(method)
                    break
            else:
                if any(map(len, results)):
                    self._supplies.notes.say("seismic_unmapped", direction=name, cases=", ".join(direction.cases))
        if methods:
            # A building is allowed the static method in both directions, or in neither.
            code = self._supplies.design.tables.catalogue.code("static" if "static" in methods else methods.pop())
            self._supplies.enter(self._kinds["building"], "analysis", _BUILDING, np.array([code], float))
        self._vertical_load()
        known = set(map(name_key, self._storeys))
        named = (name for table in (self._model.drifts, self._at_foot) for name in table.names["story"].used())
        self._supplies.notes.about(
            "storeys_unknown", [name for name in dict.fromkeys(named) if name_key(name) not in known]
        )

    def _modes(self, name: str, direction: Direction) -> None:
        modes, found = self._model.modes, []
        for case in modes.names["case"].used():
            own = modes.where(modes.names["case"].among(case))
            if (own[direction.mass] > 0).any():
                total = np.fmax(np.fmax.reduce(own[f"sum_{direction.mass}"]), min(np.nansum(own[direction.mass]), 1))
                found.append((own["period"][np.nanargmax(own[direction.mass])], total))
        if found:
            period, mass = np.min(found, axis=0)
            self._building(name, "T", period)
            self._building(name, "modal_mass", min(mass, 1))

    def _shaken(self, name: str, direction: Direction, cases: list[str]) -> None:
        supplies, kind = self._supplies, self._kinds["storey.direction"]
        drifts, forces, base = self._model.drifts, self._at_foot, self._model.base_reactions
        rows = np.arange(len(self._storeys)) * len(kind.places) + kind.places.index(name)
        along = drifts.names["case"].among(*cases) & drifts.names["direction"].among(name)
        drift = self._by_storey(drifts, "drift", along, np.fmax) * supplies.given(self._kinds["storey"], "height")
        for own, sources in (("drift_max", ("delta_max",)), ("drift_e", ("delta_e", "drift_e"))):
            # The programs give the greatest drift of a storey, which that of its centre of mass cannot exceed.
            is_open = np.logical_and.reduce([np.isnan(supplies.given(kind, each)[rows]) for each in sources])
            supplies.enter(kind, own, rows[is_open], drift[is_open])
            if own == "drift_e" and not np.isnan(drift[is_open]).all():
                supplies.notes.say("greatest_drift")
        shaken = forces.names["case"].among(*cases)
        supplies.enter(kind, "shear", rows, self._by_storey(forces, direction.storey_shear, shaken, np.fmin))

        shears = np.abs(base[direction.base_shear][base.names["case"].among(*cases)])
        lowest = self._model.stories.where(self._model.stories["height"] > 0).names["name"].tolist()[:1]
        if not len(shears):
            shears = np.abs(forces[direction.storey_shear][shaken & forces.names["story"].among(*lowest)])
        if len(shears):
            # The results already hold whatever factor the design says was applied.
            kind = self._kinds["building.direction"]
            scale = np.nan_to_num(supplies.given(kind, "scale")[kind.places.index(name)], nan=1)
            self._building(name, "Vt", shears.min() / scale)

    def _vertical_load(self) -> None:
        loads, cases, forces = self._roles.loads, self._supplies.design.book.kinds.cases, self._at_foot
        if all(load in loads for load in GRAVITY):
            gravity = [load for load in loads if is_gravity(load, cases)]
            terms = [
                self._by_storey(forces, "P", forces.names["case"].among(case), np.fmax)
                for load in gravity
                for case in loads[load]
            ]
            self._supplies.enter(self._kinds["storey"], "P", np.arange(len(self._storeys)), np.sum(terms, axis=0))

    def _building(self, direction: str, name: str, value: float) -> None:
        kind = self._kinds["building.direction"]
        self._supplies.enter(kind, name, np.array([kind.places.index(direction)]), np.array([value]))

    def _by_storey(self, table: ExportTable, column: str, rows: Mask, keep: np.ufunc) -> Floats:
        names = table.names["story"]
        kept = np.full(len(names.values), np.nan)
        keep.at(kept, names.codes[rows], np.abs(table[column][rows]))
        found = dict(zip(map(name_key, names.values), kept, strict=True))
        return np.array([found.get(name_key(storey), np.nan) for storey in self._storeys], float)

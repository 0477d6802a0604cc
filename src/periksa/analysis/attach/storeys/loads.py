"""Enters the weight and the vertical load of each storey, and the stability index of its columns."""

import numpy as np

from periksa.analysis.attach.case_mapping import Roles, is_gravity
from periksa.analysis.attach.model_values import ModelValues
from periksa.analysis.attach.storeys.results import StoreyResults
from periksa.analysis.export_table import ExportTable
from periksa.analysis.model import Model
from periksa.common.arrays import Floats
from periksa.common.diagnostics import doubt
from periksa.design.export_rules.building import building_rules

_KILONEWTON = 1000


class StoreyLoads:
    """A model's masses and gravity loads beside a design. `at_foot` are the story forces at the foot of each."""

    def __init__(self, model: Model, roles: Roles, values: ModelValues, at_foot: ExportTable) -> None:
        self._model, self._values, self._rules = model, values, building_rules()
        self._kinds = values.design.book.kinds.by_name
        self._storeys = StoreyResults(values.design.tables[self._kinds["storey"]].names)
        cases, inputs = values.design.book.kinds.cases, self._rules.storey

        def load(is_permanent: bool) -> Floats:
            gravity = (load for load in roles.loads if is_gravity(load, cases))
            names = [
                name for load in gravity if cases.has(load, "required") == is_permanent for name in roles.loads[load]
            ]
            return self._storeys.total(at_foot, inputs.vertical_column, names)

        self._dead = load(is_permanent=True)
        self._live = load(is_permanent=False) + (0 if roles.loads.keys() >= set(inputs.vertical_needs) else np.nan)

    def add_values(self) -> None:
        """Enters the weights and the vertical loads."""
        kind, rows, inputs = self._kinds["storey"], np.arange(len(self._storeys)), self._rules.storey
        masses = self._model.story_masses
        weights = self._storeys.extreme(masses, "mass", masses["mass"] > 0) * inputs.gravity
        self._values.enter(kind, inputs.weight, rows, weights)
        self._values.enter(kind, inputs.vertical_load, rows, self._dead + self._live)
        if len(rows) and not np.isnan(weights).any():
            self._check_mass_source()

    def add_stability(self, sway: list[Floats]) -> None:
        """Enters each column's stability index. `sway` is each storey's drift ratio over its shear, by direction."""
        rules, values = self._rules.stability, self._values
        if "column" not in values.entered or not len(self._storeys):
            return
        kind, (columns, _) = self._kinds["column.direction"], values.entered["column"]
        indices = (rules.dead_factor * self._dead + rules.live_factor * self._live) * np.array(sway)
        rows = (columns[:, np.newaxis] * len(kind.places) + np.arange(len(kind.places))).ravel()
        # A column's axes may be turned, so it takes the worse direction, and its own index is held to the better.
        worse, better = (self._of_columns(each).repeat(len(kind.places)) for each in (indices.max(0), indices.min(0)))
        is_given = ~np.isnan(values.given(kind, rules.input)[rows])
        index = np.where(is_given, np.where(better > rules.matters_above, better, np.nan), worse)
        for name in rules.unless:
            index[~is_given & (values.given(kind, name)[rows] > 0)] = np.nan
        values.enter(kind, rules.input, rows, index)
        if not np.isnan(index[~is_given]).all():
            values.notes.add("storey_results.stability", dead=rules.dead_factor, live=rules.live_factor)

    def _check_mass_source(self) -> None:
        """Doubts masses that leave out dead load: the model's earthquake is then too small, and so are the weights."""
        inputs, building = self._rules.storey, self._kinds["building"]
        weight, dead = np.nansum(self._model.story_masses["mass"]) * inputs.gravity, self._dead[0]
        if weight < inputs.least_mass * dead:
            where = next((table.where for table in self._model.found if table.kind == "story_masses"), None)
            shown = {"weight": round(weight / _KILONEWTON), "dead": round(dead / _KILONEWTON)}
            self._values.doubt(building, 0, doubt("storey_results.light_mass", where, **shown))

    def _of_columns(self, by_storey: Floats) -> Floats:
        """Returns the value of each column's storey; the greatest, for one that runs through several."""
        members, table = self._values.entered["column"].members, self._model.members
        padded = np.append(by_storey, np.nan)
        positions = np.array([self._storeys.position(name) for name in members.storeys.values], np.intp)
        found = padded[positions[members.storeys.codes]]
        if members.aliases:
            storeys = dict(zip(table.names["name"].tolist(), table.names["story"].tolist(), strict=True))
            for name, column in members.aliases.items():
                if name in storeys:
                    found[column] = np.maximum(found[column], padded[self._storeys.position(storeys[name])])
        return found

"""Gives a beam the continuity that its model shows, where the design states none."""

import numpy as np

from periksa.analysis.attach.model_values import ModelValues
from periksa.common.arrays import Rows
from periksa.design.export_rules.frames import frame_rules
from periksa.rulebook.kinds import Kind


def take_continuity(values: ModelValues, beam: Kind, rows: Rows) -> None:
    """Fills the continuity of these beams. Where the design has its own, the rules judge whether that matters."""
    rules = frame_rules().continuity
    rows = rows[np.isnan(values.given(beam, rules.input)[rows])]
    values.enter(beam, rules.input, rows, values.given(beam, rules.modelled)[rows])

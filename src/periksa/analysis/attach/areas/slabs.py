"""Gives each beam of a model the slab that it carries as a flange."""

from periksa.analysis.attach.frames.frame import Frame
from periksa.analysis.attach.model_members import ModelMembers
from periksa.analysis.attach.notes import Notes
from periksa.analysis.model import Model


def add_slabs(model: Model, frame: Frame, beams: ModelMembers, notes: Notes) -> None:
    """Adds the slab's inputs to the beams. The readers give no slabs yet."""

"""Carries the reactions of a model to the underside of each foundation, about its own axes."""

from collections.abc import Sequence

import numpy as np

from periksa.analysis.attach.forces.envelopes import Ranges, Variant, ranges_of
from periksa.analysis.attach.foundations.supports import Footprint
from periksa.analysis.export_table import ExportTable, name_key
from periksa.common.arrays import Floats, Rows
from periksa.design.export_rules.foundations import foundation_rules

_REACTIONS = ("FX", "FY", "FZ", "MX", "MY")


def at_undersides(
    reactions: ExportTable, joint_of_row: Rows, supports: Sequence[Footprint], depths: Floats, cases: list[str]
) -> tuple[Ranges, list[Variant]]:
    """Returns the range of the axial force and the moments for each support that has reactions, in each of these cases.

    Extremes that do not act together are added in their worst senses. A case that a joint lacks is unknown.
    """
    columns = reactions.columns | {"member": joint_of_row, "station": np.zeros(len(reactions))}
    table = ExportTable(len(reactions), reactions.names, columns)
    ranges, variants = ranges_of(table, reactions.names["case"].among(*cases), {name: name for name in _REACTIONS})
    spelling = {name_key(name): name for name in cases}
    variants = [each._replace(case=spelling[name_key(each.case)]) for each in variants]
    low, high = _by_joint(ranges, joint_of_row.max() + 1, len(variants))

    loaded = [at for at, each in enumerate(supports) if each.joints]
    extremes = np.zeros((2, len(loaded), len(variants), len(foundation_rules().forces)))
    for row, at in enumerate(loaded):
        support = supports[at]
        for joint, (dx, dy) in zip(support.joints, support.offsets, strict=True):
            effects = _effects(dx, dy, depths[at], support.skew)
            terms = np.where(effects == 0, 0, effects * np.stack([low[joint], high[joint]])[:, :, None])
            extremes[:, row] += terms.min(axis=0).sum(axis=-1), terms.max(axis=0).sum(axis=-1)
    # A moment that is not given is taken as zero, so the row must lack its axial force as well.
    extremes[:, np.isnan(extremes).any(axis=(0, -1))] = np.nan

    least, most = (dict(zip(foundation_rules().forces, np.moveaxis(each, -1, 0), strict=True)) for each in extremes)
    member, variant = np.repeat(np.array(loaded, np.intp), len(variants)), np.tile(range(len(variants)), len(loaded))
    high_side, low_side = ({name: values.flatten() for name, values in side.items()} for side in (most, least))
    return Ranges(member, variant, np.zeros(len(member)), np.zeros_like(member), high_side, low_side), variants


def _by_joint(ranges: Ranges, joints: int, variants: int) -> tuple[Floats, Floats]:
    """Returns the least and the greatest of each reaction, by joint and variant."""
    place = ranges.member, ranges.variant
    sides = np.stack([np.stack([side[name] for name in _REACTIONS], axis=1) for side in (ranges.low, ranges.high)])
    low, high = np.full((2, joints, variants, len(_REACTIONS)), np.nan)
    low[place], high[place] = np.inf, -np.inf
    with np.errstate(invalid="ignore"):
        np.minimum.at(low, place, sides.min(axis=0))
        np.maximum.at(high, place, sides.max(axis=0))
    return low, high


def _effects(dx: float, dy: float, depth: float, skew: float) -> Floats:
    """Returns what a unit of each reaction adds to P, Mx and My. A reaction is the ground's force on the structure."""
    axial = np.array([0, 0, 1, 0, 0])
    about_x, about_y = np.array([0, depth, -dy, -1, 0]), np.array([-depth, 0, dx, 0, -1])
    cos, sin = np.round([np.cos(skew), np.sin(skew)], 12)
    return np.stack([axial, cos * about_x + sin * about_y, cos * about_y - sin * about_x])

"""Describes what a standard assumes about concrete and steel at failure. The rules supply every number."""

from dataclasses import dataclass

import numpy as np

from periksa.common.arrays import Floats
from periksa.common.messages import Message
from periksa.mechanics.faults import SectionFault


@dataclass(frozen=True, slots=True)
class Materials:
    """A rectangular stress block and elastic-plastic steel, in MPa. Compression is positive."""

    block_stress: float
    beta1: float  # depth of the block over depth of the neutral axis
    eps_cu: float  # strain of the extreme compression fibre
    fy: float
    Es: float

    def __post_init__(self) -> None:
        if not all(0 < value < np.inf for value in (self.block_stress, self.beta1, self.eps_cu, self.fy, self.Es)):
            raise SectionFault(Message("mechanics.materials_not_positive"))

    @property
    def eps_y(self) -> float:
        return self.fy / self.Es

    def strain(self, depth: Floats | float, c: Floats) -> Floats:
        """Returns the strain at `depth` below the compression face when the neutral axis is at `c`."""
        return self.eps_cu * (1 - depth / c)

    def steel_stress(self, strain: Floats) -> Floats:
        return (self.Es * strain).clip(-self.fy, self.fy)


@dataclass(frozen=True, slots=True)
class Reduction:
    """The factor phi: linear in the net tensile strain of the extreme bar between two strains, and held outside."""

    phi_compression: float
    phi_tension: float
    eps_compression: float
    eps_tension: float

    def __post_init__(self) -> None:
        if not 0 < self.phi_compression <= self.phi_tension:
            raise SectionFault(Message("mechanics.phi_out_of_order"))
        if self.phi_compression != self.phi_tension and not self.eps_compression < self.eps_tension:
            raise SectionFault(Message("mechanics.strains_out_of_order"))

    @property
    def slope(self) -> float:
        """Rise of phi per unit of strain within the transition."""
        rise = self.phi_tension - self.phi_compression
        return rise / (self.eps_tension - self.eps_compression) if rise else 0.0

    def phi(self, eps_t: Floats) -> Floats:
        """Returns phi at a net tensile strain, tension positive."""
        held: Floats = eps_t.clip(self.eps_compression, self.eps_tension)
        return self.phi_compression + self.slope * (held - self.eps_compression)

    def phi_slope(self, eps_t: Floats) -> Floats:
        """Returns the rise of phi per unit of strain at a net tensile strain."""
        return np.where((self.eps_compression < eps_t) & (eps_t < self.eps_tension), self.slope, 0.0)


NOMINAL = Reduction(phi_compression=1.0, phi_tension=1.0, eps_compression=0.0, eps_tension=0.0)

"""Biaxial strength per force row, against concreteproperties. Run: python benchmarks/biaxial.py"""

import os

# Idle BLAS threads spin, and would count as CPU time on both sides.
os.environ["OPENBLAS_NUM_THREADS"] = os.environ["OMP_NUM_THREADS"] = "1"

import platform
import sys
import time
from dataclasses import replace
from importlib.metadata import version
from pathlib import Path

import numpy as np

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "tests"))

from mechanics.reference import Reference

from periksa.common.arrays import Floats
from periksa.mechanics.biaxial import strength
from periksa.mechanics.materials import Materials, Reduction
from periksa.mechanics.section import Section, gross_properties
from periksa.mechanics.shapes import Cage, WallEnd, WebBars, circular_column, rectangular_column, wall

ROWS_PER_SECTION, REFERENCE_ROWS_PER_SECTION = 5000, 2
TARGET_SPEEDUP, TARGET_AGREEMENT = 10_000, 0.005
MATERIALS = Materials(block_stress=0.85 * 28, beta1=0.85, eps_cu=0.003, fy=420, Es=200_000)
TIED = Reduction(phi_compression=0.65, phi_tension=0.9, eps_compression=0.0021, eps_tension=0.005)


def sections(random: np.random.Generator) -> list[tuple[str, Section]]:
    made = []
    for _ in range(15):
        b, h = 50 * int(random.integers(6, 13)), 50 * int(random.integers(8, 21))
        cage = Cage((b // 200 + 1, h // 200 + 1), float(random.choice([19, 22, 25])), 62)
        made.append(("rectangular", rectangular_column(b, h, cage, MATERIALS)))
    made += [("circular", circular_column(size, count, 22, 62, MATERIALS)) for size, count in ((500, 8), (800, 14))]
    web, barbell = WebBars(16, 300, 2, 45), WallEnd(500, 500, Cage((3, 3), 22, 62))
    flange = WallEnd(250, 1500, Cage((5, 2), 19, 50))
    made += [("wall", wall(3000, 250, web, MATERIALS, ends)) for ends in ((None, None), (barbell,) * 2, (None, flange))]
    return made


def loads(section: Section, random: np.random.Generator) -> Floats:
    """P, Mx and My. Each moment is scaled by its radius of gyration, so that a wall is loaded mostly in its plane."""
    gross, steel = gross_properties(section), section.steel_area * MATERIALS.fy
    squash = MATERIALS.block_stress * (gross.area - section.steel_area) + steel
    P = random.uniform(-0.6 * TIED.phi_tension * steel, 0.8 * TIED.phi_compression * squash, ROWS_PER_SECTION)
    angle = random.uniform(-np.pi, np.pi, ROWS_PER_SECTION)
    return np.array([P, np.cos(angle) * gross.Ix**0.5, np.sin(angle) * gross.Iy**0.5])


def time_periksa(section: Section, forces: Floats) -> tuple[float, Floats]:
    P, Mx, My = forces
    start = time.process_time()
    capacity = strength(section, P, Mx, My, TIED).phi_Mn
    return time.process_time() - start, capacity


def time_reference(section: Section, forces: Floats) -> tuple[float, Floats]:
    reference = Reference(section)
    start = time.process_time()
    capacity = np.array([reference.along(P, Mx, My, TIED).M for P, Mx, My in forces.T.tolist()])
    return time.process_time() - start, capacity


def main() -> int:
    random = np.random.default_rng(0)
    results: dict[str, list[tuple[float, float, float]]] = {"all": []}
    unsolved = 0
    for kind, section in sections(random):
        forces = loads(section, random)
        ours, capacity = time_periksa(section, forces)
        unsolved += int((~(capacity > 0)).sum())
        sample = forces[:, :REFERENCE_ROWS_PER_SECTION]
        theirs, expected = time_reference(section, sample)
        if section.free_rotation:
            _, capacity = time_periksa(replace(section, free_rotation=0.0), sample)
        gap = abs(capacity[:REFERENCE_ROWS_PER_SECTION] / expected - 1).max()
        for group in (kind, "all"):
            results.setdefault(group, []).append((ours / ROWS_PER_SECTION, theirs / REFERENCE_ROWS_PER_SECTION, gap))

    count = len(results["all"])
    print(f"Python {platform.python_version()}, {platform.machine()}, numpy {np.__version__}, ", end="")
    print(f"concreteproperties {version('concreteproperties')}. CPU time on one thread.")
    print(f"Periksa: {count * ROWS_PER_SECTION:,} rows over {count} sections, each solved exactly, set-up included.")
    print(f"concreteproperties: the first {REFERENCE_ROWS_PER_SECTION} rows of each section, set-up left out;")
    print("  Brent's method on the neutral axis's angle (to 1e-4 rad) around Brent's method on its depth.")
    print("Loads: any direction, P from 60% of the design tension to 80% of the design squash load.")
    print("A ring of bars is timed at its weakest rotation, and compared as drawn.\n")
    print(f"{'':12}{'sections':>9}{'Periksa':>14}{'reference':>14}{'speed-up':>11}{'largest gap':>13}")
    for group in sorted(results, key="all".__eq__):
        ours, theirs, _ = np.mean(results[group], axis=0)
        gap = np.max(results[group], axis=0)[2]
        times = f"{ours * 1e6:7.1f} µs/row{theirs:8.2f} s/row"
        print(f"{group:12}{len(results[group]):9}{times}{theirs / ours:10,.0f}×{gap:13.3%}")
    print(f"\nRows given no capacity: {unsolved}")
    return 0 if theirs / ours >= TARGET_SPEEDUP and gap <= TARGET_AGREEMENT and not unsolved else 1


if __name__ == "__main__":
    sys.exit(main())
